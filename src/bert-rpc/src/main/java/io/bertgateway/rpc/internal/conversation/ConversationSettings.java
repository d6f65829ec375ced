package io.bertgateway.rpc.internal.conversation;

import java.net.InetSocketAddress;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.internal.dispatch.Requester;
import io.bertgateway.rpc.module.Identity;

/**
 * How a conversation starts.
 *
 * @param requester who is at the other end
 * @param dialect its first dialect
 * @param cachePackets whether it gets cache packets without having asked
 */
public record ConversationSettings(Requester requester, Dialect dialect, boolean cachePackets) {

	/** For a transport that opens no module of its own and sends no unasked packet. */
	public static ConversationSettings of(String transport, @Nullable InetSocketAddress address, Identity identity,
			Dialect dialect) {
		return new ConversationSettings(new Requester(transport, address, Set.of(), identity), dialect, false);
	}

}
