package io.bertgateway.core.path;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BiConsumer;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.ImproperListTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.RecordTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

/** Sees a term as pairs or as a sequence, whichever way its writer spelled it. */
final class Views {

	private Views() {
	}

	static boolean isMapping(Term term) {
		return term instanceof MapTerm || term instanceof RecordTerm || dictPairs(term) != null;
	}

	/** Visits a map, a dict, a native record, or the 2-tuples of a list. */
	static void forEachPair(Term term, BiConsumer<Term, Term> action) {
		Term body = dictPairs(term);
		if (term instanceof MapTerm map) {
			for (int i = 0; i < map.size(); i++) {
				action.accept(map.keyAt(i), map.valueAt(i));
			}
		}
		else if (term instanceof RecordTerm record) {
			forEachPair(record.fields(), action);
		}
		else if (((body != null) ? body : term) instanceof ListTerm list) {
			for (Term element : list.elements()) {
				if (element instanceof TupleTerm pair && pair.size() == 2) {
					action.accept(pair.get(0), pair.get(1));
				}
			}
		}
	}

	/** Returns the values of a mapping, or the elements of a list or tuple. */
	static List<Term> children(Term term) {
		if (isMapping(term)) {
			List<Term> values = new ArrayList<>();
			forEachPair(term, (key, value) -> values.add(value));
			return values;
		}
		if (term instanceof ImproperListTerm list) {
			List<Term> all = new ArrayList<>(list.elements());
			all.add(list.tail());
			return all;
		}
		if (term instanceof ListTerm list) {
			return list.elements();
		}
		return (term instanceof TupleTerm tuple) ? tuple.elements() : List.of();
	}

	static OptionalInt length(Term term) {
		if (term instanceof BinaryTerm binary) {
			return OptionalInt.of(binary.size());
		}
		boolean container = term instanceof ListTerm || term instanceof TupleTerm || isMapping(term);
		return container ? OptionalInt.of(children(term).size()) : OptionalInt.empty();
	}

	private static @Nullable ListTerm dictPairs(Term term) {
		return (term instanceof TupleTerm tuple && tuple.size() == 3 && tuple.get(0).isAtom("bert")
				&& tuple.get(1).isAtom("dict") && tuple.get(2) instanceof ListTerm pairs) ? pairs : null;
	}

}
