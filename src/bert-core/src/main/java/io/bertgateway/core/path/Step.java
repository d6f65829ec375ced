package io.bertgateway.core.path;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;

import io.bertgateway.core.Term;

/** Leads from one value to any number of others. */
@FunctionalInterface
interface Step {

	void apply(Term term, List<Term> found);

	static Step chain(List<Step> steps) {
		return (term, found) -> {
			List<Term> current = List.of(term);
			for (Step step : steps) {
				List<Term> next = new ArrayList<>();
				current.forEach((value) -> step.apply(value, next));
				current = next;
			}
			found.addAll(current);
		};
	}

	static Step key(Predicate<Term> matches) {
		return (term, found) -> Views.forEachPair(term, (key, value) -> {
			if (matches.test(key)) {
				found.add(value);
			}
		});
	}

	/** An integer is a position in a list or tuple, and a key in a map or dict. */
	static Step index(Term number, long index) {
		Step byKey = key(number::equals);
		Step byPosition = slice(index, (index == -1) ? Long.MAX_VALUE : index + 1);
		return (term, found) -> (Views.isMapping(term) ? byKey : byPosition).apply(term, found);
	}

	static Step slice(long from, long to) {
		return (term, found) -> {
			if (!Views.isMapping(term)) {
				List<Term> elements = Views.children(term);
				long size = elements.size();
				long end = Math.min((to < 0) ? size + to : to, size);
				for (long i = Math.max((from < 0) ? size + from : from, 0); i < end; i++) {
					found.add(elements.get((int) i));
				}
			}
		};
	}

	static Step every() {
		return (term, found) -> found.addAll(Views.children(term));
	}

	static Step descent() {
		return (term, found) -> {
			Deque<Term> pending = new ArrayDeque<>(List.of(term));
			while (!pending.isEmpty()) {
				Term next = pending.pop();
				found.add(next);
				List<Term> children = Views.children(next);
				for (int i = children.size() - 1; i >= 0; i--) {
					pending.push(children.get(i));
				}
			}
		};
	}

	static Step select(Predicate<Term> condition) {
		return (term, found) -> {
			if (condition.test(term)) {
				found.add(term);
			}
		};
	}

	static Step keys() {
		return (term, found) -> Views.forEachPair(term, (key, value) -> found.add(key));
	}

	static Step length() {
		return (term, found) -> Views.length(term).ifPresent((length) -> found.add(Term.integer(length)));
	}

}
