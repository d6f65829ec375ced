package io.bertgateway.jackson;

import java.io.UncheckedIOException;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.core.TermKind;
import io.bertgateway.core.TermOutput;

/** Writes bytes, with failures as Jackson's exceptions. */
final class OutputSink implements TermSink {

	private final TermOutput output;

	OutputSink(TermOutput output) {
		this.output = output;
	}

	@Override
	public void start(TermKind container) {
		try {
			switch (container) {
				case MAP -> this.output.startMap();
				case TUPLE -> this.output.startTuple();
				default -> this.output.startList();
			}
		}
		catch (TermException | UncheckedIOException ex) {
			throw Failures.ofWriting(ex);
		}
	}

	@Override
	public void end() {
		try {
			this.output.end();
		}
		catch (TermException | UncheckedIOException ex) {
			throw Failures.ofWriting(ex);
		}
	}

	@Override
	public void term(Term term) {
		try {
			this.output.term(term);
		}
		catch (TermException | UncheckedIOException ex) {
			throw Failures.ofWriting(ex);
		}
	}

	@Override
	public void atom(AtomTerm atom) {
		try {
			this.output.atom(atom);
		}
		catch (TermException | UncheckedIOException ex) {
			throw Failures.ofWriting(ex);
		}
	}

	@Override
	public void string(String text) {
		try {
			this.output.binary(text);
		}
		catch (TermException | UncheckedIOException ex) {
			throw Failures.ofWriting(ex);
		}
	}

	@Override
	public void integer(long value) {
		try {
			this.output.integer(value);
		}
		catch (TermException | UncheckedIOException ex) {
			throw Failures.ofWriting(ex);
		}
	}

	@Override
	public void floating(double value) {
		try {
			this.output.floating(value);
		}
		catch (TermException | UncheckedIOException ex) {
			throw Failures.ofWriting(ex);
		}
	}

	@Override
	public void release() {
		this.output.close();
	}

}
