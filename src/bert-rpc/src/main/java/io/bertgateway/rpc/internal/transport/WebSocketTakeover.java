package io.bertgateway.rpc.internal.transport;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Supplier;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.websocketx.WebSocketFrameDecoder;

/**
 * Takes a channel from a Netty web server once it has made the handshake. This is all
 * that leans on that server's pipeline, and whatever is not as expected throws.
 */
final class WebSocketTakeover {

	private static final int MAX_HELD_BYTES = 64 * 1024;

	private WebSocketTakeover() {
	}

	/**
	 * Holds back the first frames, which can arrive between the handshake and the
	 * takeover. The server would queue them for a reader that never comes.
	 */
	static void holdInput(Channel channel) {
		// Netty puts its frame decoder before the handler that it finds in this way. The
		// name of that differs where the server also offers HTTP/2.
		ChannelPipeline pipeline = channel.pipeline();
		ChannelHandlerContext decoder = pipeline.context(HttpRequestDecoder.class);
		decoder = (decoder != null) ? decoder : pipeline.context(HttpServerCodec.class);
		if (decoder != null) {
			pipeline.addBefore(decoder.name(), null, new Gate());
		}
		else if (channel.isActive()) {
			throw new IllegalStateException("A WebSocket handshake found no HTTP/1.1 decoder in " + pipeline.names());
		}
	}

	/** Lets through what has been held, and all that follows. */
	static void releaseInput(Channel channel) {
		Gate gate = channel.pipeline().get(Gate.class);
		if (gate != null) {
			channel.pipeline().remove(gate);
		}
	}

	/** Puts a transport in the place of the frame decoder, on the channel's loop. */
	static void install(Channel channel, Supplier<ChannelTransport> transports) {
		ChannelPipeline pipeline = channel.pipeline();
		ChannelHandlerContext decoder = pipeline.context(WebSocketFrameDecoder.class);
		if (decoder == null) {
			throw new IllegalStateException("A WebSocket handshake left no frame decoder in " + pipeline.names());
		}
		ChannelTransport transport = transports.get();
		pipeline.addAfter(decoder.name(), null, transport).remove(decoder.handler());
		// The handshake's own listeners take the HTTP encoder out of the way first.
		channel.eventLoop().execute(() -> {
			releaseInput(channel);
			transport.flush();
		});
	}

	private static final class Gate extends ChannelInboundHandlerAdapter {

		private final Queue<Object> held = new ArrayDeque<>(0);

		private long size;

		@Override
		public void channelRead(ChannelHandlerContext context, Object message) {
			this.held.add(message);
			this.size += (message instanceof ByteBuf bytes) ? bytes.capacity() : 0;
			if (this.size > MAX_HELD_BYTES) {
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

}
