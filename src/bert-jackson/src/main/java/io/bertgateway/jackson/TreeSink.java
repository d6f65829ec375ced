package io.bertgateway.jackson;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

import tools.jackson.core.exc.StreamWriteException;

import io.bertgateway.core.Term;
import io.bertgateway.core.TermKind;

/** Builds a {@link Term}. */
final class TreeSink implements TermSink {

	/** The children of all open containers, outermost first. */
	private final List<Term> terms = new ArrayList<>();

	private final Deque<Open> open = new ArrayDeque<>();

	@Override
	public void start(TermKind container) {
		this.open.push(new Open(container, this.terms.size()));
	}

	@Override
	public void end() {
		Open closed = this.open.pop();
		List<Term> children = this.terms.subList(closed.firstChild(), this.terms.size());
		Term container = switch (closed.kind()) {
			case MAP -> Term.mapOf(children.toArray(Term[]::new));
			case TUPLE -> Term.tuple(children);
			default -> Term.list(children);
		};
		children.clear();
		this.terms.add(container);
	}

	@Override
	public void term(Term term) {
		this.terms.add(term);
	}

	/** Takes out the finished term. */
	Term result() {
		if (this.terms.size() != 1 || !this.open.isEmpty()) {
			throw new StreamWriteException(null, "A serializer must write exactly one whole value");
		}
		return this.terms.remove(0);
	}

	private record Open(TermKind kind, int firstChild) {
	}

}
