package io.bertgateway.jackson;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

/** Erlang's property lists: pairs, of which the first of a key counts, and bare flags. */
final class Proplists {

	private Proplists() {
	}

	/** Returns the map that a term stands for, or null if it is no property list. */
	static @Nullable MapTerm toMap(Term term) {
		if (!(term instanceof ListTerm list)) {
			return ComplexTypes.NIL.equals(term) ? MapTerm.EMPTY : null;
		}
		List<Term> entries = new ArrayList<>();
		Set<Term> keys = new TreeSet<>();
		for (Term element : list.elements()) {
			Term property = (element instanceof AtomTerm) ? Term.tuple(element, AtomTerm.TRUE) : element;
			if (!(property instanceof TupleTerm pair) || pair.size() != 2) {
				return null;
			}
			if (keys.add(pair.get(0))) {
				entries.addAll(pair.elements());
			}
		}
		return Term.mapOf(entries.toArray(Term[]::new));
	}

}
