package io.bertgateway.rpc.client;

import java.io.IOException;
import java.util.Objects;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshakeException;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.MonoSink;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.peer.Framing;
import io.bertgateway.rpc.internal.peer.Incoming;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.internal.protocol.Response;
import io.bertgateway.rpc.node.internal.LocalNode;
import io.bertgateway.rpc.node.internal.OutgoingConnection;

/**
 * Takes a new channel through its handshake and its login, and then leaves the pipeline.
 */
final class Opening extends ChannelInboundHandlerAdapter {

	private final Address address;

	private final ClientSettings settings;

	private final @Nullable Term token;

	private final boolean multiplexed;

	private final MonoSink<Link> sink;

	private @Nullable Channel channel;

	private boolean connected;

	Opening(Address address, ClientSettings settings, @Nullable Term token, boolean multiplexed, MonoSink<Link> sink) {
		this.address = address;
		this.settings = settings;
		this.token = token;
		this.multiplexed = multiplexed;
		this.sink = sink;
	}

	void install(Channel channel, @Nullable LocalNode localNode) {
		this.channel = channel;
		if (localNode != null) {
			Link.append(channel, OutgoingConnection.handshake(localNode, this.settings.cookie(),
					this.settings.reader().limits(), this::ready));
		}
		else if (this.address.isHttp()) {
			Link.append(channel, new HttpClientCodec(), new HttpCodec(this.address, this.settings, this.token));
		}
		else if (this.address.isWebSocket()) {
			Link.append(channel, WebSocketCodec.handshake(this.address, this.settings));
			Link.append(channel, new WebSocketCodec(this.settings, this::logIn));
		}
		else {
			Link.append(channel, new BerpCodec(this.settings));
		}
		Link.append(channel, new AnswerAssembler(channel, this.settings.maxMessageSize()), this);
	}

	/** Only BERT Gateway multiplexes, has web routes or takes the name of a dialect. */
	private boolean isGateway() {
		return !this.address.isNode()
				&& (this.multiplexed || !this.address.isSocket() || this.settings.announceDialect());
	}

	private Link link() {
		Channel channel = Objects.requireNonNull(this.channel);
		return new Link(this.address, channel, channel.pipeline().get(Framing.class),
				channel.pipeline().get(AnswerAssembler.class), isGateway(), this.token);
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
		Link link = link();
		boolean http = this.address.isHttp();
		if (link.toGateway() && !http && Dialect.named(this.settings.dialect().name()).isPresent()) {
			link.channel().write(link.framing().frame(null, new Request.UseDialect(this.settings.dialect())));
		}
		if (this.token == null || http) {
			ready();
			return;
		}
		try {
			link.channel()
				.writeAndFlush(link.framing().frame(null, BertRequest.of("Auth", "auth", this.token).toCall()))
				.addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
		}
		catch (TermException ex) {
			this.sink.error(ex);
		}
	}

	@Override
	public void channelRead(ChannelHandlerContext context, Object message) {
		Response answer = ((Incoming) message).response();
		if (answer instanceof Response.Failure failure) {
			refused(failure.error());
		}
		else if (answer instanceof Response.Reply reply && reply.result().isAtom("ok")) {
			ready();
		}
		else if (!(answer instanceof Response.Info)) {
			// The answer is not quoted: it might echo the token.
			this.sink.error(new IOException("the login was not answered with {reply, ok}"));
		}
	}

	private void refused(BertError error) {
		this.sink.error(BertConnectionException.refusedLogin(error, this.address));
	}

	private void ready() {
		Link opened = link();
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
