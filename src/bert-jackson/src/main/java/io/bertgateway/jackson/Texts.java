package io.bertgateway.jackson;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;

/** The forms that text has as a term. */
final class Texts {

	private Texts() {
	}

	/** Returns the text of a binary, an atom or a list of characters; else null. */
	static @Nullable String of(Term term) {
		if (term instanceof BinaryTerm binary) {
			return binary.textOrNull();
		}
		if (term instanceof AtomTerm atom) {
			return atom.name();
		}
		if (term instanceof ListTerm list) {
			return list.isText() ? list.text() : null;
		}
		if (ComplexTypes.isString(term)) {
			return of(ComplexTypes.toBinary(term));
		}
		// Where this is not null, it is the empty list.
		return ComplexTypes.NIL.equals(term) ? "" : null;
	}

}
