package io.bertgateway.jackson;

import java.util.Arrays;
import java.util.Objects;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.exc.StreamWriteException;

import io.bertgateway.core.Term;
import io.bertgateway.core.TermKind;

/** Builds a {@link Term}. */
final class TreeSink implements TermSink {

	/** The children of all open containers, outermost first. */
	private Term[] terms = new Term[16];

	private int size;

	private @Nullable Open open;

	@Override
	public void start(TermKind container) {
		this.open = new Open(container, this.size, this.open);
	}

	@Override
	public void end() {
		Open closed = Objects.requireNonNull(this.open);
		Term[] children = new Term[this.size - closed.firstChild()];
		System.arraycopy(this.terms, closed.firstChild(), children, 0, children.length);
		this.size = closed.firstChild();
		this.open = closed.outer();
		term(switch (closed.kind()) {
			case MAP -> Term.mapOf(children);
			case TUPLE -> Term.tuple(children);
			default -> Term.list(children);
		});
	}

	@Override
	public void term(Term term) {
		if (this.size == this.terms.length) {
			this.terms = Arrays.copyOf(this.terms, 2 * this.size);
		}
		this.terms[this.size++] = term;
	}

	/** Takes out the finished term. */
	Term result() {
		if (this.size != 1 || this.open != null) {
			throw new StreamWriteException(null, "A serializer must write exactly one whole value");
		}
		return this.terms[--this.size];
	}

	private record Open(TermKind kind, int firstChild, @Nullable Open outer) {
	}

}
