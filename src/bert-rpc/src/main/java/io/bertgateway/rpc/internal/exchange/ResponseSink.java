package io.bertgateway.rpc.internal.exchange;

import java.nio.ByteBuffer;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.protocol.Response;
import io.bertgateway.rpc.internal.protocol.Responses;

/** Where responses go. All but {@link #spell} is called on the conversation's loop. */
public interface ResponseSink {

	/** Returns the term that stands for a response. It is called on any thread. */
	default Term spell(@Nullable Term id, Response response) {
		return Responses.toTerm(id, response);
	}

	/** Sends a message, and closes its lease once it has left or never will. */
	void send(EncodedResponse response);

	/** Sends a chunk of a response stream likewise. An empty one ends the stream. */
	default void sendChunk(ByteBuffer chunk, Lease lease) {
		throw new UnsupportedOperationException("Only TCP carries byte streams");
	}

	/** Tells whether the peer has taken most of what was sent. */
	default boolean isWritable() {
		return true;
	}

}
