package io.bertgateway.rpc.internal.peer;

import io.netty.channel.ChannelHandler;
import io.netty.util.ReferenceCounted;
import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.rpc.internal.protocol.Request;

/**
 * The handler that cuts a server's bytes into messages, and frames the requests to it. It
 * holds no message itself: it passes each on as a {@link MessageBoundary.Start}, buffers
 * and a {@link MessageBoundary.End}, or as an {@link Incoming} if there is nothing to
 * read.
 */
public interface Framing extends ChannelHandler {

	/**
	 * Returns what to write to the channel, or null if the packet takes no message here.
	 * @param id the Id of a multiplexed request
	 * @throws TermException if the packet cannot be written
	 */
	@Nullable ReferenceCounted frame(@Nullable Term id, Request packet);

	/** Tells whether another request may follow the answer that was just read. */
	default boolean isReusable() {
		return true;
	}

	/** Reads what follows as a byte stream. */
	default void expectChunks() {
		throw new IllegalStateException("The server announced a byte stream, which only TCP can carry");
	}

}
