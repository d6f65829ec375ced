package io.bertgateway.rpc.internal.conversation;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.internal.exchange.ResponseSink;
import io.bertgateway.rpc.internal.flow.Loop;

/**
 * What carries a conversation: a socket, a servlet's WebSocket, one HTTP request, a test.
 * Both sides call each other only on the {@link #loop()}; other threads get there through
 * {@code Conversation.post}.
 * <p>
 * A transport opens its conversation with {@code Conversations.open}. It hands over whole
 * messages while {@code wantsInput()}, and after some of them, or when it has become
 * writable again, calls {@code proceed()} and sends off what that gave it. When the peer
 * is gone it calls {@code closed()}, and closes the leases that it still has.
 */
public interface Transport extends ResponseSink {

	Loop loop();

	/** Tells whether this carries one request and its answer, and nothing else. */
	default boolean isOneShot() {
		return false;
	}

	default boolean carriesStreams() {
		return false;
	}

	/** Returns what answers pings. Without it, a ping is no request. */
	default @Nullable PingListener heartbeat() {
		return null;
	}

	/** Returns how many requests may be under way, given the gateway's setting. */
	default int maxInFlight(int configured) {
		return configured;
	}

	/**
	 * Ends a turn that the conversation took by itself, for a result or a deadline: send
	 * off what it gave, and read on if it wants input again.
	 */
	default void flush() {
	}

	/** Closes once all that was sent has left. {@link Ending#ABORTED} may follow. */
	void close(Ending ending);

}
