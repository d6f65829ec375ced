package io.bertgateway.jackson;

import java.io.IOException;

import io.bertgateway.core.Term;
import io.bertgateway.core.TermKind;

/** Where a generator puts what it writes. A map takes its keys and values in turn. */
interface TermSink {
void start(TermKind container);

void end();

void term(Term term);

default void string(String text) {
term(Term.binary(text));
}

default void integer(long value) {
term(Term.integer(value));
}

default void floating(double value) {
term(Term.floating(value));
}

/** Is told that a top-level term is whole. */
default void finish() throws IOException {
}

/** Gives back any buffer. */
default void release() {
}
}
