package io.bertgateway.core;

import java.util.Collection;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

/**
 * What a reader makes of atoms. Java has no table that they could fill, but an Erlang VM
 * to which the terms go on has. The name in a pid, fun or native record cannot be
 * anything but an atom, so such a term is refused unless the policy keeps that atom.
 *
 * @see BertReader.Builder#atoms(AtomPolicy)
 */
public final class AtomPolicy {

	static final AtomPolicy KEEP = new AtomPolicy((atom) -> atom);

	private final Function<AtomTerm, @Nullable Term> mapping;

	private AtomPolicy(Function<AtomTerm, @Nullable Term> mapping) {
		this.mapping = mapping;
	}

	/** Keeps every atom. This is the default. */
	public static AtomPolicy keep() {
		return KEEP;
	}

	/** Turns every atom into a binary in UTF-8. */
	public static AtomPolicy asBinary() {
		return new AtomPolicy((atom) -> Term.binary(atom.name()));
	}

	/** Turns every atom into an Erlang string. */
	public static AtomPolicy asCharList() {
		return new AtomPolicy((atom) -> Term.charList(atom.name()));
	}

	/** Keeps the atoms of these names and refuses the others. */
	public static AtomPolicy only(Collection<String> names) {
		Set<String> known = Set.copyOf(names);
		return new AtomPolicy((atom) -> known.contains(atom.name()) ? atom : null);
	}

	/**
	 * Keeps the first so many distinct atoms that this policy ever meets, in any message
	 * and on any thread, and refuses the others.
	 */
	public static AtomPolicy atMost(int count) {
		if (count < 0) {
			throw new IllegalArgumentException("A number of atoms cannot be " + count);
		}
		Set<String> known = ConcurrentHashMap.newKeySet();
		return new AtomPolicy(
				(atom) -> (known.contains(atom.name()) || admit(atom.name(), known, count)) ? atom : null);
	}

	private static boolean admit(String name, Set<String> known, int count) {
		synchronized (known) {
			return (known.size() < count && known.add(name)) || known.contains(name);
		}
	}

	/** Returns a policy that hands the atoms which this one refuses to another. */
	public AtomPolicy otherwise(AtomPolicy fallback) {
		Objects.requireNonNull(fallback, "fallback");
		return new AtomPolicy((atom) -> {
			Term term = apply(atom);
			return (term != null) ? term : fallback.apply(atom);
		});
	}

	/** Returns what the atom becomes, or null if it is refused. */
	@Nullable Term apply(AtomTerm atom) {
		return this.mapping.apply(atom);
	}

}
