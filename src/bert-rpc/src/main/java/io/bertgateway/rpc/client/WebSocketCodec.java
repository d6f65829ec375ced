package io.bertgateway.rpc.client;

import java.net.URI;
import java.util.List;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.MessageToMessageCodec;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolConfig;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolHandler;
import io.netty.handler.codec.http.websocketx.WebSocketClientProtocolHandler.ClientHandshakeStateEvent;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;

import io.bertgateway.core.Term;

/** Carries one term in each WebSocket message. */
final class WebSocketCodec extends MessageToMessageCodec<WebSocketFrame, Term> implements Wire {

	private static final int MAX_HANDSHAKE_BODY = 64 * 1024;

	private final ClientSettings settings;

	private final Runnable upgraded;

	WebSocketCodec(ClientSettings settings, Runnable upgraded) {
		super(WebSocketFrame.class, Term.class);
		this.settings = settings;
		this.upgraded = upgraded;
	}

	/**
	 * Returns the handlers that come before this one. They start the upgrade when active.
	 */
	static ChannelHandler[] framing(Address address, ClientSettings settings) {
		HttpHeaders headers = new DefaultHttpHeaders().set(HttpHeaderNames.HOST, address.authority());
		settings.headers().forEach(headers::set);
		WebSocketClientProtocolConfig config = WebSocketClientProtocolConfig.newBuilder()
			.webSocketUri(URI.create(address.scheme() + "://" + address.authority() + address.path()))
			.customHeaders(headers)
			.generateOriginHeader(false)
			.maxFramePayloadLength(settings.maxMessageSize())
			.handshakeTimeoutMillis(Math.max(1, settings.connectTimeout().toMillis()))
			.build();
		return new ChannelHandler[] { new HttpClientCodec(), new HttpObjectAggregator(MAX_HANDSHAKE_BODY),
				new WebSocketClientProtocolHandler(config), new WebSocketFrameAggregator(settings.maxMessageSize()) };
	}

	@Override
	public void userEventTriggered(ChannelHandlerContext context, Object event) {
		if (event == ClientHandshakeStateEvent.HANDSHAKE_COMPLETE) {
			this.upgraded.run();
		}
		context.fireUserEventTriggered(event);
	}

	@Override
	protected void encode(ChannelHandlerContext context, Term term, List<Object> out) {
		out.add(new BinaryWebSocketFrame(Unpooled.wrappedBuffer(this.settings.writer().write(term))));
	}

	@Override
	protected void decode(ChannelHandlerContext context, WebSocketFrame frame, List<Object> out) {
		out.add((frame instanceof TextWebSocketFrame text) ? this.settings.reader().readBase64(text.text())
				: this.settings.reader().read(ByteBufUtil.getBytes(frame.content())));
	}

}
