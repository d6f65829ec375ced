package io.bertgateway.rpc.internal.transport;

import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.websocketx.WebSocketFrameDecoder;
import io.netty.util.concurrent.EventExecutor;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.dispatch.Caller;
import io.bertgateway.rpc.module.Identity;

/** What a web framework's routes hand their requests to. */
public final class WebTransports {

	private final Conversations conversations;

	private final Supplier<EventExecutor> loops;

	public WebTransports(Conversations conversations, Supplier<EventExecutor> loops) {
		this.conversations = conversations;
		this.loops = loops;
	}

	/** Checks the token of a header. A refusal is a {@link BertRpcException}. */
	public Mono<Identity> login(Term token, @Nullable InetSocketAddress address) {
		return this.conversations.dispatcher()
			.logins()
			.login(token, new Caller("http", address, Set.of(), Identity.ANONYMOUS));
	}

	/** Returns the owner of a verified client certificate, who may be anonymous. */
	public Mono<Identity> identify(X509Certificate certificate) {
		return this.conversations.dispatcher().logins().identify(certificate);
	}

	/**
	 * Serves a request. Its answer counts against the budget until {@code respond} has
	 * ended.
	 * @param length the declared length of the body, or a negative number
	 */
	public Mono<Void> serveHttp(Flux<byte[]> body, long length, Dialect dialect, Identity identity,
			@Nullable InetSocketAddress address, Function<HttpAnswer, Mono<Void>> respond) {
		EventExecutor loop = this.loops.get();
		Caller caller = new Caller("http", address, Set.of(), identity);
		return Mono
			.using(() -> new HttpTransport(loop, this.conversations, caller, dialect),
					(transport) -> transport.serve(body, length)
						.flatMap((answer) -> respond.apply(answer).timeout(timeToSend(answer))),
					HttpTransport::end, false)
			.subscribeOn(Schedulers.fromExecutor(loop));
	}

	/** A body shows no progress here, so each megabyte adds the timeout once more. */
	private Duration timeToSend(HttpAnswer answer) {
		return this.conversations.limits().messageTimeout().multipliedBy(1L + (answer.body().remaining() >> 20));
	}

	/**
	 * Holds a channel's input back from now until {@link #serveWebSocket} takes it, or
	 * the handshake fails.
	 */
	public Mono<Void> duringHandshake(Channel channel, Mono<Void> handshake) {
		return handshake.doFirst(() -> InputGate.close(channel))
			.doOnError((failure) -> channel.eventLoop().execute(() -> InputGate.open(channel)));
	}

	/** Takes over a channel whose handshake has just been written, until it closes. */
	public Mono<Void> serveWebSocket(Channel channel, Dialect dialect, Identity identity,
			@Nullable InetSocketAddress address, Duration pingInterval) {
		Runnable takeOver = () -> {
			ChannelHandlerContext decoder = channel.pipeline().context(WebSocketFrameDecoder.class);
			if (decoder == null || !channel.isActive()) {
				channel.close();
				return;
			}
			WebSocketTransport transport = new WebSocketTransport(channel, this.conversations,
					new Caller("websocket", address, Set.of(), identity), dialect, pingInterval);
			channel.pipeline().addAfter(decoder.name(), null, transport).remove(decoder.handler());
			InputGate.open(channel);
			// The handshake's own listeners take the HTTP encoder out of the way first.
			channel.eventLoop().execute(transport::wake);
		};
		return Mono.create((sink) -> {
			channel.closeFuture().addListener((closed) -> sink.success());
			if (channel.eventLoop().inEventLoop()) {
				takeOver.run();
			}
			else {
				channel.eventLoop().execute(takeOver);
			}
		});
	}

}
