package io.bertgateway.rpc.internal.conversation;

import java.nio.ByteBuffer;

import io.netty.util.concurrent.EventExecutor;
import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;

/**
 * What a conversation needs of its transport. All of it is called on the one event loop.
 */
public interface Wire {

	EventExecutor loop();

	/** Tells whether this carries one request and its answer, and nothing else. */
	default boolean isOneShot() {
		return false;
	}

	default boolean carriesStreams() {
		return false;
	}

	/**
	 * Sends a message. Its length has been charged to the account, and the wire releases
	 * it.
	 * @param text whether the request came as base64
	 * @param error what it reports, if it is an error
	 */
	void send(byte[] message, boolean text, @Nullable BertError error);

	/**
	 * Sends a chunk of a response stream, charged like a message. An empty one ends it.
	 */
	default void sendChunk(ByteBuffer chunk) {
		throw new UnsupportedOperationException("Only TCP carries byte streams");
	}

	/** Tells whether the peer has taken most of what was sent. */
	default boolean isWritable() {
		return true;
	}

	/**
	 * Has the wire call {@link Conversation#advance()}, then flush, and read if it may.
	 */
	void wake();

	/** Closes once all that was sent has left. */
	void close(Ending ending);

	/** Why a conversation ends. */
	enum Ending {

		/** The peer has stopped sending and has all its answers. */
		FINISHED,

		/** The peer has broken a rule. */
		REFUSED,

		/** The gateway stops, or needs the room. */
		GOING_AWAY,

		/** The peer gets no more time. What is unsent is dropped. */
		ABORTED

	}

}
