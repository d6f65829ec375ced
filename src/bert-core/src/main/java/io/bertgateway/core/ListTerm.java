package io.bertgateway.core;

import java.nio.charset.StandardCharsets;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;

import org.jspecify.annotations.Nullable;

/**
 * A proper list. Erlang's strings are lists too: of their characters' code points.
 */
public final class ListTerm implements Term {

	/**
	 * A longer list is read in pages. G1 puts one huge array into the old generation,
	 * from where it keeps all its elements alive long after the list has died.
	 */
	static final int MAX_UNPAGED = 1 << 16;

	/** G1 moves the elements of so short an array together, so they stay neighbours. */
	static final int PAGE = 32;

	private static final byte[] NO_BYTES = {};

	private static final Term[][] NO_PAGES = {};

	/** The empty list. */
	public static final ListTerm EMPTY = new ListTerm(TermArrays.EMPTY, NO_BYTES);

	/** The elements, or their first page, unless they are kept in {@link #bytes}. */
	final Term[] terms;

	/** The further pages of a long list that was read. */
	final Term[][] pages;

	private final int size;

	/** The elements of a list that came as bytes; else empty. */
	final byte[] bytes;

	private ListTerm(Term[] terms, byte[] bytes) {
		this(terms, NO_PAGES, bytes, terms.length + bytes.length);
	}

	private ListTerm(Term[] terms, Term[][] pages, byte[] bytes, int size) {
		this.terms = terms;
		this.pages = pages;
		this.bytes = bytes;
		this.size = size;
	}

	/** Takes pages of which all but the last are full. */
	static ListTerm ofPages(Term[][] pages) {
		return new ListTerm(pages[0], Arrays.copyOfRange(pages, 1, pages.length), NO_BYTES,
				(pages.length - 1) * PAGE + pages[pages.length - 1].length);
	}

	static ListTerm of(Term[] elements) {
		return (elements.length == 0) ? EMPTY : new ListTerm(elements, NO_BYTES);
	}

	static ListTerm ofBytes(byte[] elements) {
		return (elements.length == 0) ? EMPTY : new ListTerm(TermArrays.EMPTY, elements);
	}

	public int size() {
		return this.size;
	}

	public boolean isEmpty() {
		return size() == 0;
	}

	public Term get(int index) {
		if (index < this.terms.length) {
			return this.terms[index];
		}
		return (this.pages.length > 0) ? this.pages[index / PAGE - 1][index % PAGE]
				: IntegerTerm.ofByte(this.bytes[index]);
	}

	/** Returns an unmodifiable view of the elements. */
	public List<Term> elements() {
		return new Elements();
	}

	/** Tells whether every element is a Unicode character, as in an Erlang string. */
	public boolean isText() {
		for (int i = this.bytes.length; i < this.size; i++) {
			if (!(get(i) instanceof IntegerTerm integer && integer.fitsInt()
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
		StringBuilder text = new StringBuilder(this.size);
		for (Term element : elements()) {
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
