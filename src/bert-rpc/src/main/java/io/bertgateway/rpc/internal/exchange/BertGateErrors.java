package io.bertgateway.rpc.internal.exchange;

import java.util.List;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Call;
import io.bertgateway.rpc.internal.dispatch.Execution;
import io.bertgateway.rpc.internal.peer.ElixirException;
import io.bertgateway.rpc.internal.protocol.Requests;
import io.bertgateway.rpc.internal.protocol.Response;
import io.bertgateway.rpc.module.BertCall;

/** Errors as BertGate words them, which its client relies on. */
final class BertGateErrors {

	private static final int EXCEPTION = 601;

	private BertGateErrors() {
	}

	/** Returns the text of an error after which BertGate closes, else null. */
	static @Nullable String closingText(BertError error, @Nullable Call call) {
		if (call == null) {
			return error.equals(Requests.NOT_A_REQUEST) ? "Unexpected message. Closing connection." : null;
		}
		if (call.isLogin() && error.is(BertError.PROTOCOL, 401)) {
			return "Authentication failed. Closing connection.";
		}
		boolean unauthorized = error.is(BertError.PROTOCOL, 401) || error.is(BertError.PROTOCOL, 403)
				|| error.is(BertError.SERVER, 1) || (error.is(BertError.SERVER, 2) && call.module().equals("Auth"));
		return unauthorized ? "Unauthorized. Closing connection." : null;
	}

	static Response answer(BertError error, @Nullable Execution execution) {
		Call call = (execution != null) ? execution.call() : null;
		String closingText = closingText(error, call);
		if (closingText != null) {
			return new Response.Failure(BertError.protocol((call != null) ? 401 : 400, closingText));
		}
		if (execution == null || call == null) {
			return new Response.Failure(error);
		}
		boolean noFunction = error.is(BertError.SERVER, 2);
		if (call.kind() == BertCall.Kind.CAST && (noFunction || error.is(BertError.SERVER, 422))) {
			// BertGate's client reads no answer to a cast, so it could not report this
			// anyway.
			return new Response.NoReply();
		}
		if (noFunction) {
			return undefinedFunction(call);
		}
		if (!error.is(BertError.USER, EXCEPTION)) {
			return new Response.Failure(error);
		}
		ElixirException raised = ElixirException.of(execution.exception());
		if (raised != null) {
			return exception(raised.shown(execution.errorDetail(), error.detail()), error.backtrace());
		}
		String name = (execution.exception() instanceof IllegalArgumentException
				|| error.className().equals("Elixir.ArgumentError")) ? "ArgumentError" : "RuntimeError";
		return exception(ElixirException.struct(name, Term.atom("message"), Term.binary(error.detail())),
				error.backtrace());
	}

	// BertGate passes the auth data as a first argument, and counts it.
	private static Response undefinedFunction(Call call) {
		String module = "Elixir.BertGate.Modules." + call.module();
		return exception(ElixirException.struct("UndefinedFunctionError", Term.atom("arity"),
				Term.integer(call.arguments().size() + 1L), Term.atom("function"), Term.atom(call.function()),
				Term.atom("message"), AtomTerm.NIL, Term.atom("module"),
				Term.atom((module.length() <= 255) ? module : call.module()), Term.atom("reason"), AtomTerm.NIL),
				List.of());
	}

	private static Response exception(MapTerm struct, List<String> backtrace) {
		return new Response.Other(Term.tuple(Term.atom("error"),
				Term.tuple(Term.atom(BertError.USER), Term.integer(EXCEPTION), ElixirException.moduleOf(struct), struct,
						Term.list(backtrace.stream().map(Term::binary).toList()))));
	}

}
