package io.bertgateway.rpc.node.internal;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.internal.peer.ElixirException;

/** Turns an error into the exception that Elixir's {@code rescue} makes of it. */
final class Rescue {

	/** The errors whose second element is the exception's one field, {@code term}. */
	private static final Map<String, String> ABOUT_A_TERM = Map.of("badmatch", "MatchError", "badmap", "BadMapError",
			"badfun", "BadFunctionError", "case_clause", "CaseClauseError", "try_clause", "TryClauseError",
			"with_clause", "WithClauseError", "else_clause", "WithClauseError");

	private static final Term NIL = AtomTerm.NIL;

	private Rescue() {
	}

	/**
	 * Returns the exception's struct.
	 * @param frame the innermost frame of the stack, if there is one
	 */
	static MapTerm of(Term reason, @Nullable TupleTerm frame) {
		if (ElixirException.isException(reason)) {
			return reason.asMap();
		}
		MapTerm known = null;
		if (reason instanceof AtomTerm atom) {
			known = ofAtom(atom.name(), frame);
		}
		else if (reason instanceof TupleTerm tuple && tuple.size() > 1 && tuple.get(0) instanceof AtomTerm tag) {
			known = ofTuple(tag.name(), tuple, frame);
		}
		return (known != null) ? known : struct("ErlangError", Map.of("original", reason, "reason", NIL));
	}

	private static @Nullable MapTerm ofAtom(String reason, @Nullable TupleTerm frame) {
		return switch (reason) {
			case "badarg" -> withMessage("ArgumentError", "argument error");
			case "badarith" -> withMessage("ArithmeticError", "bad argument in arithmetic expression");
			case "system_limit" -> withMessage("SystemLimitError", "a system limit has been reached");
			case "cond_clause" -> struct("CondClauseError", Map.of());
			case "undef" -> aboutACall("UndefinedFunctionError", frame, "reason", "message");
			case "function_clause" -> aboutACall("FunctionClauseError", frame, "kind", "args", "clauses");
			default -> null;
		};
	}

	private static @Nullable MapTerm ofTuple(String tag, TupleTerm reason, @Nullable TupleTerm frame) {
		Term subject = reason.get(1);
		if (reason.size() == 2 && ABOUT_A_TERM.containsKey(tag)) {
			return struct(ABOUT_A_TERM.get(tag), Map.of("term", subject));
		}
		return switch (tag + "/" + reason.size()) {
			case "badkey/2" -> struct("KeyError", Map.of("key", subject, "term", searchedMap(frame), "message", NIL));
			case "badkey/3" -> struct("KeyError", Map.of("key", subject, "term", reason.get(2), "message", NIL));
			case "badbool/3" -> struct("BadBooleanError", Map.of("operator", subject, "term", reason.get(2)));
			case "badstruct/3" -> struct("BadStructError", Map.of("struct", subject, "term", reason.get(2)));
			case "badarg/2" -> withMessage("ArgumentError", "argument error: " + subject.toString(1024));
			case "badarity/2" -> (subject instanceof TupleTerm call && call.size() == 2)
					? struct("BadArityError", Map.of("function", call.get(0), "args", call.get(1))) : null;
			default -> null;
		};
	}

	/** Erlang's functions take the map last, and Elixir's first. */
	private static Term searchedMap(@Nullable TupleTerm frame) {
		if (frame == null || !(frame.get(2) instanceof ListTerm arguments) || arguments.isEmpty()) {
			return NIL;
		}
		Term map = arguments.get(frame.get(0).isAtom("Elixir.Map") ? 0 : arguments.size() - 1);
		return (map instanceof MapTerm) ? map : NIL;
	}

	private static MapTerm aboutACall(String name, @Nullable TupleTerm frame, String... unsetFields) {
		Map<String, Term> fields = new HashMap<>(Map.of("module", NIL, "function", NIL, "arity", NIL));
		if (frame != null) {
			fields.putAll(Map.of("module", frame.get(0), "function", frame.get(1), "arity",
					(frame.get(2) instanceof ListTerm arguments) ? Term.integer(arguments.size()) : frame.get(2)));
		}
		Arrays.stream(unsetFields).forEach((field) -> fields.put(field, NIL));
		return struct(name, fields);
	}

	private static MapTerm withMessage(String name, String message) {
		return struct(name, Map.of("message", Term.binary(message.getBytes(StandardCharsets.UTF_8))));
	}

	private static MapTerm struct(String name, Map<String, Term> fields) {
		return ElixirException.struct(name,
				new TreeMap<>(fields).entrySet()
					.stream()
					.flatMap((field) -> Stream.of(Term.atom(field.getKey()), field.getValue()))
					.toArray(Term[]::new));
	}

}
