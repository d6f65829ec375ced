package io.bertgateway.rpc.upstream;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.ImproperListTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.PidTerm;
import io.bertgateway.core.PortTerm;
import io.bertgateway.core.RecordTerm;
import io.bertgateway.core.ReferenceTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermKind;
import io.bertgateway.core.TermMismatchException;

/** Refuses arguments that could harm the far side, at any depth. */
final class ArgumentGuard {

	/**
	 * A fun is code to run there, and each external one takes a slot in a table for ever.
	 */
	private static final Set<TermKind> CODE = EnumSet.of(TermKind.FUN, TermKind.EXPORT);

	private static final Set<TermKind> HANDLES = EnumSet.of(TermKind.PID, TermKind.PORT, TermKind.REFERENCE);

	private final Set<TermKind> refused = EnumSet.copyOf(CODE);

	private final AtomBudget atoms;

	ArgumentGuard(boolean node, AtomBudget atoms) {
		this.atoms = atoms;
		if (node) {
			this.refused.addAll(HANDLES);
		}

	}

	/**
	 * Inspects a term and gathers its new atoms.
	 * @throws TermMismatchException if it must not be forwarded
	 */
	void inspect(Term term, Set<String> freshAtoms) {
		if (this.refused.contains(term.kind())) {
			throw new TermMismatchException(term.kind().description() + " cannot be forwarded");
		}
		if (term instanceof AtomTerm atom) {
			this.atoms.note(atom, freshAtoms);
			return;
		}
		for (Term part : parts(term)) {
			inspect(part, freshAtoms);
		}
	}

	private static List<Term> parts(Term term) {
		return switch (term.kind()) {
			case INTEGER, FLOAT, ATOM, BINARY, BIT_STRING, FUN, EXPORT -> List.of();
			case TUPLE -> term.asTuple().elements();
			case LIST -> term.asList().elements();
			case IMPROPER_LIST ->
				List.of(Term.list(((ImproperListTerm) term).elements()), ((ImproperListTerm) term).tail());
			case MAP -> keysAndValues(term.asMap());
			case RECORD ->
				List.of(((RecordTerm) term).module(), ((RecordTerm) term).name(), ((RecordTerm) term).fields());
			case PID -> List.of(((PidTerm) term).node());
			case PORT -> List.of(((PortTerm) term).node());
			case REFERENCE -> List.of(((ReferenceTerm) term).node());
		};
	}

	private static List<Term> keysAndValues(MapTerm map) {
		List<Term> parts = new ArrayList<>(2 * map.size());
		for (int i = 0; i < map.size(); i++) {
			parts.add(map.keyAt(i));
			parts.add(map.valueAt(i));
		}
		return parts;
	}

}
