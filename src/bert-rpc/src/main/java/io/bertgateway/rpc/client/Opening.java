package io.bertgateway.rpc.client;

import java.io.IOException;
import java.util.Objects;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshakeException;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.MonoSink;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.peer.ErrorReader;
import io.bertgateway.rpc.node.internal.LocalNode;

/**
 * Takes a new channel through its handshake and its login, and then leaves the pipeline.
 */
final class Opening extends ChannelInboundHandlerAdapter {

	private final Address address;

	private final ClientSettings settings;

	private final @Nullable Term token;

	private final boolean announcesDialect;

	private final MonoSink<Link> sink;

	private @Nullable Link link;

	private boolean connected;

	Opening(Address address, ClientSettings settings, @Nullable Term token, boolean announcesDialect,
			MonoSink<Link> sink) {
		this.address = address;
		this.settings = settings;
		this.token = token;
		this.announcesDialect = announcesDialect;
		this.sink = sink;
	}

	void install(Channel channel, @Nullable LocalNode localNode) {
		Wire wire;
		if (localNode != null) {
			Link.append(channel,
					localNode.handshake(this.settings.cookie(), this.settings.reader().limits(), this::ready));
			wire = new Wire() {
			};
		}
		else if (this.address.isHttp()) {
			HttpCodec codec = new HttpCodec(this.address, this.settings, this.token);
			Link.append(channel, HttpCodec.framing(this.settings));
			Link.append(channel, codec);
			wire = codec;
		}
		else if (this.address.isWebSocket()) {
			WebSocketCodec codec = new WebSocketCodec(this.settings, this::logIn);
			Link.append(channel, WebSocketCodec.framing(this.address, this.settings));
			Link.append(channel, codec);
			wire = codec;
		}
		else {
			BerpCodec codec = new BerpCodec(this.settings);
			Link.append(channel, codec);
			wire = codec;
		}
		this.link = new Link(this.address, channel, wire, this.token);
		Link.append(channel, this);
	}

	@Override
	public void channelActive(ChannelHandlerContext context) {
		this.connected = true;
		context.fireChannelActive();
		// Reactor Netty has just turned this off, to wait for a subscriber.
		context.channel().config().setAutoRead(true);
		if (!this.address.isSecure()) {
			transportReady();
		}
	}

	@Override
	public void userEventTriggered(ChannelHandlerContext context, Object event) {
		if (event instanceof SslHandshakeCompletionEvent handshake && this.connected) {
			if (handshake.isSuccess()) {
				transportReady();
			}
			else {
				this.sink.error(handshake.cause());
			}
		}
	}

	private void transportReady() {
		if (!this.address.isWebSocket() && !this.address.isNode()) {
			logIn();
		}
	}

	private void logIn() {
		Channel channel = Objects.requireNonNull(this.link).channel();
		if (this.announcesDialect) {
			channel.write(Packets.info("dialect", Term.atom(this.settings.dialect().name())));
		}
		if (this.token == null || this.address.isHttp()) {
			ready();
		}
		else {
			channel.writeAndFlush(BertRequest.of("Auth", "auth", this.token).packet(Packets.CALL))
				.addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
		}
	}

	@Override
	public void channelRead(ChannelHandlerContext context, Object message) {
		Term answer = (Term) message;
		BertError error = ErrorReader.read(answer);
		if (error != null) {
			refused(error);
		}
		else if (Packets.is(answer, "reply", 2) && Packets.field(answer, 1).isAtom("ok")) {
			ready();
		}
		else if (!Packets.is(answer, "info", 3)) {
			// The answer is not quoted: it might echo the token.
			this.sink.error(new IOException("the login was not answered with {reply, ok}"));
		}
	}

	private void refused(BertError error) {
		this.sink.error(BertConnectionException.refusedLogin(error, this.address));
	}

	private void ready() {
		Link opened = Objects.requireNonNull(this.link);
		opened.channel().pipeline().remove(this);
		this.sink.success(opened);
	}

	@Override
	public void channelInactive(ChannelHandlerContext context) {
		this.sink.error(new IOException("it closed the connection"));
		context.fireChannelInactive();
	}

	@Override
	public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
		if (failure instanceof WebSocketClientHandshakeException refusal && refusal.response() != null
				&& refusal.response().status().code() >= 400) {
			refused(HttpCodec.errorFor(this.address, refusal.response().status()));
		}
		else {
			this.sink.error(failure);
		}
	}

}
