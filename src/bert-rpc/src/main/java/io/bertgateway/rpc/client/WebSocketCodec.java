package io.bertgateway.rpc.client;

import java.net.URI;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolConfig;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolHandler;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolHandler.ClientHandshakeStateEvent;
import io.netty.handler.codec.http.websocketx.WebSocketFrameDecoder;
import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.peer.Framing;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.internal.protocol.Requests;

/** Carries one term in each WebSocket message. */
final class WebSocketCodec extends ChannelInboundHandlerAdapter implements Framing {

	private static final int MAX_HANDSHAKE_BODY = 64 * 1024;

	private final ClientSettings settings;

	private final Runnable upgraded;

	WebSocketCodec(ClientSettings settings, Runnable upgraded) {
		this.settings = settings;
		this.upgraded = upgraded;
	}

	/**
	 * Returns the handlers that come before this one. They start the upgrade when active.
	 */
	static ChannelHandler[] handshake(Address address, ClientSettings settings) {
		HttpHeaders headers = new DefaultHttpHeaders().set(HttpHeaderNames.HOST, address.authority());
		settings.headers().forEach(headers::set);
		WebSocketClientProtocolConfig config = WebSocketClientProtocolConfig.newBuilder()
			.webSocketUri(URI.create(address.scheme() + "://" + address.authority() + address.path()))
			.customHeaders(headers)
			.generateOriginHeader(false)
			.handshakeTimeoutMillis(Math.max(1, settings.connectTimeout().toMillis()))
			.build();
		return new ChannelHandler[] { new HttpClientCodec(), new HttpObjectAggregator(MAX_HANDSHAKE_BODY),
				new WebSocketClientProtocolHandler(config) };
	}

	@Override
	public void userEventTriggered(ChannelHandlerContext context, Object event) {
		if (event == ClientHandshakeStateEvent.HANDSHAKE_COMPLETE) {
			context.pipeline().replace(WebSocketFrameDecoder.class, null, new WebSocketFrames(this.settings));
			this.upgraded.run();
		}
		context.fireUserEventTriggered(event);
	}

	@Override
	public BinaryWebSocketFrame frame(@Nullable Term id, Request packet) {
		return new BinaryWebSocketFrame(
				Unpooled.wrappedBuffer(this.settings.writer().write(Requests.toTerm(id, packet))));
	}

}
