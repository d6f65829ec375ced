package io.bertgateway.rpc.node.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.peer.Crash;
import io.bertgateway.rpc.internal.peer.ElixirException;
import io.bertgateway.rpc.internal.peer.Incoming;
import io.bertgateway.rpc.internal.protocol.Response;

/** Describes what a function on a node raised. */
final class NodeErrors {

	private static final int MAX_DETAIL_LENGTH = 1024;

	private static final int MAX_NAME_LENGTH = 256;

	private NodeErrors() {
	}

	/**
	 * Returns the error answer. Its class is an Elixir exception's module, or else error,
	 * throw or exit.
	 */
	static Incoming answer(Term id, String kind, Term reason, Term stack) {
		AtomTerm exception = CrashSummary.exceptionOf(reason);
		String message = CrashSummary.messageOf(reason);
		List<String> backtrace = frames(stack).map(NodeErrors::describe).toList();
		BertError error = new BertError(BertError.USER, 601, (exception != null) ? exception.name() : kind,
				(message != null) ? message : reason.toString(MAX_DETAIL_LENGTH), backtrace);
		String whole = kind + " " + reason.toString(Crash.MAX_LENGTH / 2) + " at " + backtrace;
		List<Throwable> marks = new ArrayList<>(List.of(new Crash(CrashSummary.of(reason), whole)));
		if (kind.equals("error")) {
			marks.add(ElixirException.raisedOnNode(Rescue.of(reason, frames(stack).findFirst().orElse(null))));
		}
		return new Incoming(id, new Response.Failure(error), marks);
	}

	/** Tells whether the innermost frame is this function. */
	static boolean startsAt(Term stack, Term module, Term function, Term arity) {
		return frames(stack).limit(1)
			.anyMatch((frame) -> frame.get(0).equals(module) && frame.get(1).equals(function)
					&& arity(frame).equals(arity));
	}

	private static Stream<TupleTerm> frames(Term stack) {
		return elements(stack).stream()
			.filter((frame) -> frame instanceof TupleTerm tuple && tuple.size() == 4)
			.map(Term::asTuple);
	}

	/** A frame may hold the arguments in place of their number. They may be secret. */
	private static Term arity(TupleTerm frame) {
		return (frame.get(2) instanceof ListTerm arguments) ? Term.integer(arguments.size()) : frame.get(2);
	}

	private static String describe(TupleTerm frame) {
		String function = frame.get(0).toString(MAX_NAME_LENGTH) + ":" + frame.get(1).toString(MAX_NAME_LENGTH) + "/"
				+ arity(frame).toString(MAX_NAME_LENGTH);
		return (option(frame, "file") instanceof ListTerm file && file.isText()
				&& option(frame, "line") instanceof IntegerTerm line) ? function + " (" + file.text() + ":" + line + ")"
						: function;
	}

	private static @Nullable Term option(TupleTerm frame, String name) {
		return elements(frame.get(3)).stream()
			.filter((option) -> option instanceof TupleTerm pair && pair.isTagged(name, 2))
			.map((pair) -> pair.asTuple().get(1))
			.findFirst()
			.orElse(null);
	}

	private static List<Term> elements(Term term) {
		return (term instanceof ListTerm list) ? list.elements() : List.of();
	}

}
