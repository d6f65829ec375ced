package io.bertgateway.rpc.internal.protocol;

import java.util.List;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

/** The forms that requests and responses share. */
final class Shapes {

	static final String MUX = "mux";

	static final String INFO = "info";

	private static final Term MUX_ATOM = Term.atom(MUX);

	private static final int MAX_ID_BITS = 128;

	private Shapes() {
	}

	static Term wrap(@Nullable Term id, Term packet) {
		return (id != null) ? Term.tuple(MUX_ATOM, id, packet) : packet;
	}

	static boolean isId(Term term) {
		return term instanceof IntegerTerm id && (id.fitsLong() || id.bigIntegerValue().bitLength() <= MAX_ID_BITS);
	}

	static Term info(String command, List<Term> options) {
		return Term.tuple(Term.atom(INFO), Term.atom(command), Term.list(options));
	}

	static Term option(String name, Term value) {
		return Term.tuple(Term.atom(name), value);
	}

	static @Nullable TupleTerm findOption(List<Term> options, String name, int size) {
		for (Term option : options) {
			if (option instanceof TupleTerm tuple && tuple.isTagged(name, size)) {
				return tuple;
			}
		}
		return null;
	}

	static @Nullable Term valueOf(List<Term> options, String name) {
		TupleTerm option = findOption(options, name, 2);
		return (option != null) ? option.get(1) : null;
	}

	/** Returns the elements of a list, which BertGate writes as {bert,nil} if empty. */
	static @Nullable List<Term> elementsOf(Term term) {
		if (term instanceof ListTerm list) {
			return list.elements();
		}
		return ComplexTypes.NIL.equals(term) ? List.of() : null;
	}

}
