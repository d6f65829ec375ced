package io.bertgateway.rpc.client;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import org.jspecify.annotations.Nullable;
import reactor.netty.NettyPipeline;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.peer.Framing;

/**
 * A channel that is ready for requests.
 *
 * @param toGateway whether the server is known to be a BERT Gateway
 * @param token the token that it presents, if any
 */
record Link(Address address, Channel channel, Framing framing, AnswerAssembler answers, boolean toGateway,
		@Nullable Term token) {

	/** Adds handlers in front of Reactor Netty's own, which is always last. */
	static void append(Channel channel, ChannelHandler... handlers) {
		for (ChannelHandler handler : handlers) {
			channel.pipeline().addBefore(NettyPipeline.ReactiveBridge, null, handler);
		}
	}

	void append(ChannelHandler... handlers) {
		append(this.channel, handlers);
	}

	/** Tells whether the server has answered a login here. */
	boolean hasAnswered() {
		return this.address.isNode() || (this.token != null && !this.address.isHttp());
	}

	/** Leaves out the token. */
	@Override
	public String toString() {
		return this.address.toString();
	}

}
