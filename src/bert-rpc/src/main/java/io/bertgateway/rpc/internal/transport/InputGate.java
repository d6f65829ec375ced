package io.bertgateway.rpc.internal.transport;

import java.util.ArrayDeque;
import java.util.Queue;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import reactor.netty.NettyPipeline;

/**
 * Keeps the first frames of a WebSocket from Reactor Netty, which would queue them for a
 * reader that never comes. They can arrive between the handshake and the takeover.
 */
final class InputGate extends ChannelInboundHandlerAdapter {

	private static final int MAX_BYTES = 1024 * 1024;

	private final Queue<Object> held = new ArrayDeque<>(0);

	private long size;

	/**
	 * Puts a gate in front of the HTTP decoder, where the frame decoder is going to be.
	 */
	static void close(Channel channel) {
		if (channel.pipeline().context(NettyPipeline.HttpCodec) != null) {
			channel.pipeline().addBefore(NettyPipeline.HttpCodec, null, new InputGate());
		}
	}

	/** Lets through what has been held, and all that follows. */
	static void open(Channel channel) {
		InputGate gate = channel.pipeline().get(InputGate.class);
		if (gate != null) {
			channel.pipeline().remove(gate);
		}
	}

	@Override
	public void channelRead(ChannelHandlerContext context, Object message) {
		this.held.add(message);
		this.size += (message instanceof ByteBuf bytes) ? bytes.capacity() : 0;
		if (this.size > MAX_BYTES) {
			context.channel().config().setAutoRead(false);
		}
	}

	@Override
	public void handlerRemoved(ChannelHandlerContext context) {
		for (Object message = this.held.poll(); message != null; message = this.held.poll()) {
			context.fireChannelRead(message);
		}
	}

}
