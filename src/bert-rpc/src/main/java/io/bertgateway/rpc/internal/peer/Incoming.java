package io.bertgateway.rpc.internal.peer;

import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.internal.protocol.Envelope;
import io.bertgateway.rpc.internal.protocol.Response;
import io.bertgateway.rpc.internal.protocol.Responses;

/**
 * A packet from a server.
 *
 * @param id the Id of a multiplexed request
 * @param response the packet
 * @param marks what an error holds beyond its five fields
 */
public record Incoming(@Nullable Term id, Response response, List<Throwable> marks) {

	public static Incoming of(@Nullable Term id, Response response) {
		return new Incoming(id, response, List.of());
	}

	public static Incoming of(@Nullable Term id, BertError error) {
		return of(id, new Response.Failure(error));
	}

	public static Incoming of(Term message) {
		Envelope<Response> envelope = Responses.read(message);
		ElixirException raised = (envelope.packet() instanceof Response.Failure)
				? ElixirException.sentIn((envelope.id() != null) ? message.asTuple().get(2) : message) : null;
		return new Incoming(envelope.id(), envelope.packet(), (raised != null) ? List.of(raised) : List.of());
	}

	/** Returns the error, or null if this is none. */
	public @Nullable BertError error() {
		return (this.response instanceof Response.Failure failure) ? failure.error() : null;
	}

	/** Returns the exception of an error, with the marks as suppressed ones. */
	public BertRpcException toException() {
		BertRpcException exception = BertRpcException.of(Objects.requireNonNull(error()));
		this.marks.forEach(exception::addSuppressed);
		return exception;
	}

	/** Quotes the start of the packet. */
	@Override
	public String toString() {
		return Responses.toTerm(this.response).toString(200);
	}

}
