package io.bertgateway.core;

import java.util.Arrays;
import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * A tuple. Its elements count from zero.
 */
public final class TupleTerm implements Term {

	final Term[] elements;

	TupleTerm(Term[] elements) {
		this.elements = elements;
	}

	public int size() {
		return this.elements.length;
	}

	public Term get(int index) {
		return this.elements[index];
	}

	/** Returns an unmodifiable view of the elements. */
	public List<Term> elements() {
		return TermArrays.view(this.elements);
	}

	/** Tells whether this has that size and starts with the atom of that name. */
	public boolean isTagged(String name, int size) {
		return this.elements.length == size && size > 0 && this.elements[0].isAtom(name);
	}

	@Override
	public TermKind kind() {
		return TermKind.TUPLE;
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof TupleTerm that && Arrays.equals(this.elements, that.elements);
	}

	@Override
	public int hashCode() {
		return ~Arrays.hashCode(this.elements);
	}

	@Override
	public String toString() {
		return TermPrinter.print(this);
	}

}
