package io.bertgateway.core.text.internal;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;

/** Reads a name or a secret, which each client sends in a form of its own. */
public final class TermText {

	private TermText() {
	}

	/**
	 * Returns the text of an atom, a binary, an Erlang string or Python's string, or null
	 * for any other term and for more than so many bytes or list elements.
	 */
	public static @Nullable String of(Term term, int maxLength) {
		if (term instanceof BinaryTerm || ComplexTypes.isString(term)) {
			BinaryTerm binary = ComplexTypes.toBinary(term);
			return (binary.size() <= maxLength) ? binary.textOrNull() : null;
		}
		if (term instanceof ListTerm list) {
			return (list.size() <= maxLength && list.isText()) ? list.text() : null;
		}
		return (term instanceof AtomTerm atom) ? atom.name() : null;
	}

}
