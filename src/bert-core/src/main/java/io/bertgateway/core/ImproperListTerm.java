package io.bertgateway.core;

import java.util.Arrays;
import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * A list that ends in something other than the empty list, such as {@code [a|b]}.
 *
 * @see Term#cons(List, Term)
 */
public final class ImproperListTerm implements Term {

	final Term[] elements;

	private final Term tail;

	private ImproperListTerm(Term[] elements, Term tail) {
		this.elements = elements;
		this.tail = tail;
	}

	static Term join(Term[] elements, Term tail) {
		if (elements.length == 0) {
			return tail;
		}
		if (tail instanceof ListTerm list) {
			return ListTerm.of(list.isEmpty() ? elements : concat(elements, list.elements()));
		}
		if (tail instanceof ImproperListTerm list) {
			return new ImproperListTerm(concat(elements, list.elements()), list.tail);
		}
		return new ImproperListTerm(elements, tail);
	}

	private static Term[] concat(Term[] first, List<Term> second) {
		Term[] all = Arrays.copyOf(first, first.length + second.size());
		for (int i = 0; i < second.size(); i++) {
			all[first.length + i] = second.get(i);
		}
		return all;
	}

	/** Returns the elements before the tail: at least one. */
	public List<Term> elements() {
		return TermArrays.view(this.elements);
	}

	/** Returns the tail, which is never a list. */
	public Term tail() {
		return this.tail;
	}

	@Override
	public TermKind kind() {
		return TermKind.IMPROPER_LIST;
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof ImproperListTerm that && Arrays.equals(this.elements, that.elements)
				&& this.tail.equals(that.tail);
	}

	@Override
	public int hashCode() {
		return 31 * Arrays.hashCode(this.elements) + this.tail.hashCode();
	}

	@Override
	public String toString() {
		return TermPrinter.print(this);
	}

}
