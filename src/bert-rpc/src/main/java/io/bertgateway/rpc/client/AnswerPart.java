package io.bertgateway.rpc.client;

import java.nio.ByteBuffer;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.internal.protocol.Response;

/**
 * What an exchange emits: the packets of an answer, and the pieces of its byte stream.
 */
sealed interface AnswerPart {

	/** Returns the packet, or null for a piece of a stream. */
	default @Nullable Response response() {
		return null;
	}

	record Packet(Response response) implements AnswerPart {
	}

	record Chunk(ByteBuffer bytes) implements AnswerPart {
	}

}
