package io.bertgateway.core;

import java.nio.charset.StandardCharsets;
import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

import org.jspecify.annotations.Nullable;

/**
 * A proper list. Erlang's strings are lists too: of their characters' code points.
 */
public final class ListTerm implements Term {

	private static final byte[] NO_BYTES = {};

	/** The empty list. */
	public static final ListTerm EMPTY = new ListTerm(TermArrays.EMPTY, NO_BYTES);

	/** The elements, unless they are kept in {@link #bytes}. */
	final Term[] terms;

	/** The elements of a list that came as bytes; else empty. */
	final byte[] bytes;

	private ListTerm(Term[] terms, byte[] bytes) {
		this.terms = terms;
		this.bytes = bytes;
	}

	static ListTerm of(Term[] elements) {
		return (elements.length == 0) ? EMPTY : new ListTerm(elements, NO_BYTES);
	}

	static ListTerm ofBytes(byte[] elements) {
		return (elements.length == 0) ? EMPTY : new ListTerm(TermArrays.EMPTY, elements);
	}

	public int size() {
		return this.terms.length + this.bytes.length;
	}

	public boolean isEmpty() {
		return size() == 0;
	}

	public Term get(int index) {
		return (this.bytes.length == 0) ? this.terms[index] : IntegerTerm.ofByte(this.bytes[index]);
	}

	/** Returns an unmodifiable view of the elements. */
	public List<Term> elements() {
		return new Elements();
	}

	/** Tells whether every element is a Unicode character, as in an Erlang string. */
	public boolean isText() {
		for (Term element : this.terms) {
			if (!(element instanceof IntegerTerm integer && integer.fitsInt()
					&& Character.isValidCodePoint(integer.intValue())
					&& Character.getType(integer.intValue()) != Character.SURROGATE)) {
				return false;
			}
		}
		return true;
	}

	/** Returns an Erlang string as text, or throws {@link TermMismatchException}. */
	public String text() {
		if (this.terms.length == 0) {
			return new String(this.bytes, StandardCharsets.ISO_8859_1);
		}
		if (!isText()) {
			throw new TermMismatchException("a list of characters", this);
		}
		StringBuilder text = new StringBuilder(this.terms.length);
		for (Term element : this.terms) {
			text.appendCodePoint(element.asInteger().intValue());
		}
		return text.toString();
	}

	@Override
	public TermKind kind() {
		return TermKind.LIST;
	}

	@Override
	public boolean equals(@Nullable Object other) {
		if (!(other instanceof ListTerm that) || size() != that.size()) {
			return false;
		}
		for (int i = 0; i < size(); i++) {
			if (!get(i).equals(that.get(i))) {
				return false;
			}
		}
		return true;
	}

	@Override
	public int hashCode() {
		int hash = 1;
		for (int i = 0; i < size(); i++) {
			hash = 31 * hash + get(i).hashCode();
		}
		return hash;
	}

	@Override
	public String toString() {
		return TermPrinter.print(this);
	}

	private final class Elements extends AbstractList<Term> implements RandomAccess {

		@Override
		public Term get(int index) {
			return ListTerm.this.get(index);
		}

		@Override
		public int size() {
			return ListTerm.this.size();
		}

	}

}
