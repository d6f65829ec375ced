package io.bertgateway.jackson;

import java.io.UncheckedIOException;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.exc.StreamReadException;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.MalformedTermException;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermCursor;
import io.bertgateway.core.TermException;
import io.bertgateway.core.TermToken;

/** The bytes that a parser reads, with failures as Jackson's exceptions. */
final class Input {

	private final TermCursor cursor;

	private final @Nullable ReadConstraints constraints;

	Input(TermCursor cursor, @Nullable ReadConstraints constraints) {
		this.constraints = constraints;
		this.cursor = cursor;
	}

	@Nullable TermToken next() {
		try {
			return this.cursor.next();
		}
		catch (TermException | UncheckedIOException ex) {
			throw translate(ex);
		}
	}

	/** Builds the current term, and moves to its last token. */
	Term term() {
		try {
			Term term = this.cursor.term();
			if (this.constraints != null) {
				this.constraints.checkLength(offset());
				this.constraints.check(term, this.cursor.depth());
			}
			return term;
		}
		catch (TermException | UncheckedIOException ex) {
			throw translate(ex);
		}
	}

	/** Tells whether values must be built to be checked before they are used. */
	boolean isConstrained() {
		return this.constraints != null;
	}

	AtomTerm atom() {
		return this.cursor.atom();
	}

	@Nullable String text() {
		try {
			return this.cursor.textOrNull();
		}
		catch (TermException | UncheckedIOException ex) {
			throw translate(ex);
		}
	}

	boolean isComplex() {
		try {
			return this.cursor.complexType() != null;
		}
		catch (TermException | UncheckedIOException ex) {
			throw translate(ex);
		}
	}

	/**
	 * Moves to the end of a container. The cursor's own skipping would not check its
	 * depth.
	 */
	void skip() {
		int inside = this.cursor.depth();
		while (this.cursor.depth() >= inside) {
			next();
		}
	}

	long offset() {
		return this.cursor.offset();
	}

	void close() {
		this.cursor.close();
	}

	JacksonException repeated(Term key) {
		return translate(new MalformedTermException("A map has the key " + key.toString(60) + " twice", offset()));
	}

	private static JacksonException translate(RuntimeException failure) {
		return Failures.translate(failure, (message, cause) -> new StreamReadException(null, message, cause));
	}

}
