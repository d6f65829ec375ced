package io.bertgateway.rpc.node.internal;

import io.netty.channel.ChannelHandler;

import io.bertgateway.core.Limits;

/** Puts together the pipeline of a connection that we dial. */
public final class OutgoingConnection {

	private OutgoingConnection() {
	}

	/**
	 * Returns a handler that shakes hands once its channel is active, runs
	 * {@code connected}, and from then on carries multiplexed BERT-RPC packets.
	 */
	public static ChannelHandler handshake(LocalNode local, String cookie, Limits limits, Runnable connected) {
		return new ConnectingHandshake(local, cookie, (context, remote) -> {
			context.pipeline().addAfter(context.name(), null, new NodeCodec(local, remote, limits));
			context.pipeline().addAfter(context.name(), null, NodeCodec.idleTimer());
			connected.run();
		});
	}

}
