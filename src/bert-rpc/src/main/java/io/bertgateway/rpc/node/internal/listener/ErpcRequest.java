package io.bertgateway.rpc.node.internal.listener;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.protocol.Request;

/**
 * What {@code erpc} asks of a process that it spawns.
 *
 * @param tag what a call's exit reason must start with; null for a cast
 * @param request the call or cast, or why it is none
 * @param lease what its terms hold
 */
record ErpcRequest(@Nullable Term tag, Request request, Lease lease) {

	/** Returns the stack of an error, which names the function and not its arguments. */
	Term stack() {
		return (this.request instanceof Request.Invocation call)
				? stackOf(call.module(), call.function(), Term.integer(call.arguments().size())) : ListTerm.EMPTY;
	}

	static Term stackOf(Term module, Term function, Term arity) {
		return Term.list(Term.tuple(module, function, arity, ListTerm.EMPTY));
	}

}
