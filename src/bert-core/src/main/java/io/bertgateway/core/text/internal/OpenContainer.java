package io.bertgateway.core.text.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermOrder;

/**
 * A container whose closing bracket has yet to come. It reads its own punctuation, and is
 * handed its elements, so that nesting takes no stack.
 */
abstract class OpenContainer {

	final Source source;

	final List<Term> elements = new ArrayList<>();

	OpenContainer(Source source) {
		this.source = source;
	}

	/** Takes the next element, and returns the whole container if that was its last. */
	abstract @Nullable Term add(Term element);

	void close(String bracket) {
		if (!this.source.accept(bracket)) {
			throw this.source.expected("',' or '" + bracket + "'");
		}
	}

	static final class Parentheses extends OpenContainer {

		Parentheses(Source source) {
			super(source);
		}

		@Override
		Term add(Term element) {
			this.source.expect(")");
			return element;
		}

	}

	static final class OfTuple extends OpenContainer {

		OfTuple(Source source) {
			super(source);
		}

		@Override
		@Nullable Term add(Term element) {
			this.elements.add(element);
			if (this.source.accept(",")) {
				return null;
			}
			close("}");
			return Term.tuple(this.elements);
		}

	}

	/** A tail that is a list adds no depth, so that {@code [1|[2|[3]]]} may be long. */
	static final class OfList extends OpenContainer {

		private int brackets = 1;

		private boolean atTail;

		OfList(Source source) {
			super(source);
		}

		@Override
		@Nullable Term add(Term element) {
			if (this.atTail) {
				return finish(element);
			}
			this.elements.add(element);
			if (this.source.accept(",")) {
				return null;
			}
			if (!this.source.accept("|")) {
				return finish(Term.list());
			}
			this.atTail = !this.source.accept("[");
			if (this.atTail) {
				return null;
			}
			this.brackets++;
			return this.source.at("]") ? finish(Term.list()) : null;
		}

		private Term finish(Term tail) {
			for (int i = 0; i < this.brackets; i++) {
				close("]");
			}
			return Term.cons(this.elements, tail);
		}

	}

	/** As in Erlang, the last value of a repeated key counts. */
	static final class OfPairs extends OpenContainer {

		/**
		 * Sorted, since keys chosen to share a hash code would slow a hash table down.
		 */
		private final Map<Term, Integer> places = new TreeMap<>(TermOrder.MAP_KEY);

		private final String arrow;

		private final Function<MapTerm, Term> finisher;

		private @Nullable Term key;

		OfPairs(Source source, String arrow, Function<MapTerm, Term> finisher) {
			super(source);
			this.arrow = arrow;
			this.finisher = finisher;
		}

		@Override
		@Nullable Term add(Term element) {
			if (this.key == null) {
				this.key = element;
				this.source.expect(this.arrow);
				return null;
			}
			Integer place = this.places.putIfAbsent(this.key, this.elements.size());
			if (place != null) {
				this.elements.set(place + 1, element);
			}
			else {
				Collections.addAll(this.elements, this.key, element);
			}
			this.key = null;
			if (this.source.accept(",")) {
				return null;
			}
			close("}");
			return this.finisher.apply(Term.mapOf(this.elements.toArray(Term[]::new)));
		}

	}

}
