package io.bertgateway.jackson;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.Term;

/** The terms that stand for null and the booleans in any dialect. */
final class Constants {

	private Constants() {
	}

	static boolean mayBeNull(Term term) {
		return (term instanceof AtomTerm atom) ? isNull(atom.name()) : ComplexTypes.NIL.equals(term);
	}

	static boolean isNull(String atom) {
		return atom.equals("nil") || atom.equals("undefined") || atom.equals("null");
	}

	static @Nullable Boolean booleanOf(Term term) {
		if (AtomTerm.TRUE.equals(term) || ComplexTypes.TRUE.equals(term)) {
			return true;
		}
		return (AtomTerm.FALSE.equals(term) || ComplexTypes.FALSE.equals(term)) ? false : null;
	}

}
