package io.bertgateway.rpc.internal.peer;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermMismatchException;
import io.bertgateway.core.TupleTerm;

/**
 * Narrows terms to BERT 1.0. A Ruby worker decodes outside its error handling, so
 * anything else would kill it.
 */
public final class Bert1 {

	private static final Set<Term> CONSTANTS = Set.of(ComplexTypes.NIL, ComplexTypes.TRUE, ComplexTypes.FALSE);

	/** Whether strings, regexes and times keep the form that their sender gave them. */
	private final boolean asSent;

	private Bert1(boolean asSent) {
		this.asSent = asSent;
	}

	/**
	 * Converts a term for a peer of BERT 1.0, or throws {@link TermMismatchException}.
	 * @param binaryStrings whether the peer needs the specification's own forms even from
	 * a caller of its dialect
	 */
	public static Term convert(Term term, Dialect from, Dialect to, boolean binaryStrings) {
		return new Bert1(from.equals(to) && !binaryStrings).narrow(to.convert(term, from));
	}

	private Term narrow(Term term) {
		return switch (term.kind()) {
			case INTEGER, FLOAT, BINARY -> term;
			case ATOM -> atom(term.asAtom());
			case LIST -> term.asList().isText() ? term : Term.list(all(term.asList().elements()));
			case TUPLE -> tuple(term.asTuple());
			case MAP -> dict(term.asMap());
			default -> throw lacks(term.kind().description());
		};
	}

	private List<Term> all(List<Term> terms) {
		List<Term> narrowed = new ArrayList<>(terms.size());
		for (Term term : terms) {
			narrowed.add(narrow(term));
		}
		return narrowed;
	}

	/** Returns an atom that BERT 1.0 can carry, or throws. */
	public static AtomTerm atom(AtomTerm atom) {
		if (atom.name().chars().anyMatch((character) -> character > 255)) {
			throw lacks("the atom " + atom.toString(60) + ", which is not Latin-1");
		}
		return atom;
	}

	private Term tuple(TupleTerm tuple) {
		if (tuple.size() == 0 || !tuple.get(0).isAtom("bert")) {
			return Term.tuple(all(tuple.elements()));
		}
		if (CONSTANTS.contains(tuple)) {
			return tuple;
		}
		if (ComplexTypes.isDict(tuple)) {
			return dict(ComplexTypes.toMap(tuple));
		}
		if (ComplexTypes.isTime(tuple)) {
			Term normal = ComplexTypes.time(ComplexTypes.toInstant(tuple));
			return this.asSent ? tuple : normal;
		}
		if (this.asSent && (ComplexTypes.isString(tuple) || ComplexTypes.isRegex(tuple))) {
			return Term.tuple(all(tuple.elements()));
		}
		if (ComplexTypes.isString(tuple)) {
			return text(tuple);
		}
		if (ComplexTypes.isRegex(tuple)) {
			return Term.tuple(tuple.get(0), tuple.get(1), text(tuple.get(2)), regexOptions(tuple.get(3)));
		}
		throw lacks("the unknown complex type " + tuple.toString(60));
	}

	// The writer spells a map as a dict, with a third of the stack that its tuples would
	// take.
	private Term dict(MapTerm map) {
		Term[] entries = new Term[2 * map.size()];
		for (int i = 0; i < map.size(); i++) {
			if (map.keyAt(i).isAtom("bert")) {
				// Its pair would be taken for a complex type.
				throw lacks("a map with the key bert");
			}
			entries[2 * i] = narrow(map.keyAt(i));
			entries[2 * i + 1] = narrow(map.valueAt(i));
		}
		try {
			return Term.mapOf(entries);
		}
		catch (IllegalArgumentException ex) {
			throw lacks("a map whose keys differ only in their spelling");
		}
	}

	private static Term text(Term term) {
		if (term instanceof BinaryTerm) {
			return term;
		}
		return Term.binary((term instanceof ListTerm list) ? list.text() : ComplexTypes.toBinary(term).text());
	}

	// Python sends the options as a tuple, and Haskell as a list inside a tuple.
	private Term regexOptions(Term options) {
		if (options instanceof TupleTerm tuple) {
			return regexOptions(
					(tuple.size() == 1 && tuple.get(0) instanceof ListTerm list) ? list : Term.list(tuple.elements()));
		}
		return narrow(options);
	}

	private static TermMismatchException lacks(String what) {
		return new TermMismatchException("BERT 1.0 cannot carry " + what);
	}

}
