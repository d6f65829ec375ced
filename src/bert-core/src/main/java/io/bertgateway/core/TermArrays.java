package io.bertgateway.core;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/**
 * The flat arrays in which containers keep their children.
 */
final class TermArrays {

	static final Term[] EMPTY = {};

	private TermArrays() {
	}

	static Term[] copyOf(Term[] terms) {
		return withoutNull(Arrays.copyOf(terms, terms.length, Term[].class));
	}

	static Term[] copyOf(List<? extends Term> terms) {
		return withoutNull(terms.toArray(new Term[0]));
	}

	static List<Term> view(Term[] terms) {
		return Collections.unmodifiableList(Arrays.asList(terms));
	}

	private static Term[] withoutNull(Term[] terms) {
		for (Term term : terms) {
			Objects.requireNonNull(term, "A term cannot hold null");
		}
		return terms;
	}

}
