package io.bertgateway.jackson;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.Term;

/**
 * The atoms of property names and enum constants. The table has a fixed size, and threads
 * share it without locks: an atom is immutable, so the worst that a race costs is a miss.
 */
final class NameAtoms {

	private static final @Nullable AtomTerm[] table = new AtomTerm[2048];

	private NameAtoms() {
	}

	static AtomTerm of(String name) {
		int slot = name.hashCode() & (table.length - 1);
		for (int way = 0; way < 2; way++) {
			AtomTerm atom = table[slot ^ way];
			if (atom != null && atom.name().equals(name)) {
				return atom;
			}
		}
		AtomTerm atom = Term.atom(name);
		table[(table[slot] == null) ? slot : slot ^ 1] = atom;
		return atom;
	}

}
