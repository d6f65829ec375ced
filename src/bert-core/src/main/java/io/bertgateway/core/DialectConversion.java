package io.bertgateway.core;

/**
 * Rewrites a term from one dialect's conventions to another's.
 */
final class DialectConversion {

	private DialectConversion() {
	}

	static Term convert(Term term, Dialect from, Dialect to) {
		if (term instanceof AtomTerm atom) {
			return atom(atom, from, to);
		}
		if (term instanceof TupleTerm tuple) {
			return ComplexTypes.isComplex(tuple) ? complex(tuple, from, to)
					: new TupleTerm(all(tuple.elements, from, to));
		}
		if (term instanceof ListTerm list && list.terms.length > 0) {
			return ListTerm.of(all(list.elements().toArray(TermArrays.EMPTY), from, to));
		}
		if (term instanceof ImproperListTerm list) {
			return ImproperListTerm.join(all(list.elements, from, to), convert(list.tail(), from, to));
		}
		return (term instanceof MapTerm map) ? map(map, from, to) : term;
	}

	private static Term[] all(Term[] terms, Dialect from, Dialect to) {
		Term[] converted = new Term[terms.length];
		for (int i = 0; i < terms.length; i++) {
			converted[i] = convert(terms[i], from, to);
		}
		return converted;
	}

	private static Term atom(AtomTerm atom, Dialect from, Dialect to) {
		if (atom.equals(from.nullTerm())) {
			return to.nullTerm();
		}
		boolean isBoolean = !from.complexBooleans() && (atom.equals(AtomTerm.TRUE) || atom.equals(AtomTerm.FALSE));
		return isBoolean ? to.booleanTerm(atom.equals(AtomTerm.TRUE)) : atom;
	}

	private static Term complex(TupleTerm tuple, Dialect from, Dialect to) {
		if (tuple.equals(ComplexTypes.NIL)) {
			return from.complexEmptyList() ? ListTerm.EMPTY : to.nullTerm();
		}
		if (tuple.equals(ComplexTypes.TRUE) || tuple.equals(ComplexTypes.FALSE)) {
			return to.booleanTerm(tuple.equals(ComplexTypes.TRUE));
		}
		if (ComplexTypes.isDict(tuple)) {
			return map(ComplexTypes.toMap(tuple), from, to);
		}
		if (ComplexTypes.isString(tuple)) {
			BinaryTerm string = ComplexTypes.toBinary(tuple);
			return string.isText() ? Term.binary(string.text()) : tuple;
		}
		if (from.complexEmptyList() && ComplexTypes.isRegex(tuple) && tuple.get(3).equals(ComplexTypes.NIL)) {
			return Term.tuple(tuple.get(0), tuple.get(1), tuple.get(2), ListTerm.EMPTY);
		}
		return tuple;
	}

	private static Term map(MapTerm map, Dialect from, Dialect to) {
		Term[] entries = all(map.entries, from.insideMap(), to.insideMap());
		Term duplicate = MapKeys.findDuplicate(entries);
		if (duplicate != null) {
			throw new TermMismatchException(
					"two keys of a map both become " + duplicate.toString(60) + " in the dialect " + to);
		}
		MapTerm converted = new MapTerm(entries);
		if (to.maps() == Dialect.Maps.NATIVE) {
			return converted;
		}
		return ComplexTypes.dict(to.sortedKeys() ? converted.sorted() : converted);
	}

}
