package io.bertgateway.jackson;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermKind;

/** Where a generator puts what it writes. A map takes its keys and values in turn. */
interface TermSink {

	void start(TermKind container);

	void end();

	void term(Term term);

	default void atom(AtomTerm atom) {
		term(atom);
	}

	default void string(String text) {
		term(Term.binary(text));
	}

	default void integer(long value) {
		term(Term.integer(value));
	}

	default void floating(double value) {
		term(Term.floating(value));
	}

	/** Gives back any buffer. */
	default void release() {
	}

}
