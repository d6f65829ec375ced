package io.bertgateway.rpc.upstream;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermMismatchException;

/**
 * The distinct atoms that callers have sent to one module. An Erlang VM never frees an
 * atom, and dies when its table is full.
 */
final class AtomBudget {

	/** Converting between dialects brings these in, whatever the caller sent. */
	private static final Set<String> FREE = Set.of("true", "false", "nil", "undefined", "bert", "dict");

	private final Set<String> sent = ConcurrentHashMap.newKeySet();

	private final int max;

	AtomBudget(int max) {
		this.max = max;
	}

	int used() {
		return this.sent.size();
	}

	/** Adds an atom to those that a request brings, if it is new and there is room. */
	void note(AtomTerm atom, Set<String> fresh) {
		String name = atom.name();
		if (!this.sent.contains(name) && !FREE.contains(name) && fresh.add(name) && fresh.size() > this.max) {
			throw exhausted(name);
		}
	}

	/**
	 * Admits all of a request's new atoms or none, so that a refused request costs
	 * nothing.
	 */
	void spend(Set<String> fresh) {
		if (fresh.isEmpty()) {
			return;
		}
		synchronized (this) {
			fresh.removeIf(this.sent::contains);
			if (fresh.size() > this.max - this.sent.size()) {
				throw exhausted(fresh.iterator().next());
			}
			this.sent.addAll(fresh);
		}
	}

	private TermMismatchException exhausted(String name) {
		return new TermMismatchException("the new atom " + Term.atom(name).toString(60)
				+ " is past the module's limit of " + this.max + " distinct atoms (max-atoms); send data as binaries");
	}

}
