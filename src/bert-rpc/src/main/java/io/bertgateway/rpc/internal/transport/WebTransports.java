package io.bertgateway.rpc.internal.transport;

import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

import io.micrometer.observation.Observation;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.EventExecutor;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.internal.conversation.ConversationSettings;
import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.dispatch.Requester;
import io.bertgateway.rpc.internal.dispatch.TraceOrigin;
import io.bertgateway.rpc.internal.flow.Loop;
import io.bertgateway.rpc.module.Identity;

/**
 * What a web framework's routes hand their requests to. Only the methods that take a
 * channel need Netty's HTTP classes.
 */
public final class WebTransports {

	private final Conversations conversations;

	private final Supplier<EventExecutor> loops;

	public WebTransports(Conversations conversations, Supplier<EventExecutor> loops) {
		this.conversations = conversations;
		this.loops = loops;
	}

	/** Returns a loop for a transport that has no thread of its own. */
	public Loop nextLoop() {
		return Loop.of(this.loops.get());
	}

	/** Checks the token of a header. A refusal is a {@link BertRpcException}. */
	public Mono<Identity> login(Term token, @Nullable InetSocketAddress address) {
		return this.conversations.dispatcher()
			.logins()
			.login(token, new Requester("http", address, Set.of(), Identity.ANONYMOUS));
	}

	/** Returns the owner of a verified client certificate, who may be anonymous. */
	public Mono<Identity> identify(X509Certificate certificate) {
		return this.conversations.dispatcher().logins().identify(certificate);
	}

	/** Serves a request whose headers are not known. */
	public Mono<Void> serveHttp(Flux<byte[]> body, long length, Dialect dialect, Identity identity,
			@Nullable InetSocketAddress address, Function<HttpAnswer, Mono<Void>> respond) {
		return serveHttp(body, length, ConversationSettings.of("http", address, identity, dialect),
				TraceOrigin.NONE.headers(), respond);
	}

	/**
	 * Serves a request. Its answer counts against the budget until {@code respond}, which
	 * is called on an event loop, has ended. The call joins the observation in the
	 * subscriber's context, or else the trace of the headers.
	 * @param length the declared length of the body, or a negative number
	 */
	public Mono<Void> serveHttp(Flux<byte[]> body, long length, ConversationSettings settings,
			Function<String, @Nullable String> headers, Function<HttpAnswer, Mono<Void>> respond) {
		return Mono.deferContextual((context) -> {
			Loop loop = nextLoop();
			Observation parent = context.getOrDefault(TraceOrigin.CONTEXT_KEY, null);
			TraceOrigin trace = new TraceOrigin(headers, (parent != null && !parent.isNoop()) ? parent : null);
			return Mono.using(() -> new HttpTransport(loop, this.conversations, settings),
					(transport) -> transport.serve(body, length, trace)
						.flatMap((answer) -> respond.apply(answer).timeout(timeToSend(answer)).or(transport.aborted())),
					HttpTransport::end, false)
				.subscribeOn(Schedulers.fromExecutor(loop::execute));
		});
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
		return Mono.<Void>fromRunnable(() -> WebSocketTakeover.holdInput(channel))
			.then(handshake)
			.doOnError((failure) -> channel.eventLoop().execute(() -> WebSocketTakeover.releaseInput(channel)));
	}

	/** Serves a WebSocket whose identity does not rest on a session. */
	public Mono<Void> serveWebSocket(Channel channel, Dialect dialect, Identity identity,
			@Nullable InetSocketAddress address, Duration pingInterval) {
		return serveWebSocket(channel, ConversationSettings.of("websocket", address, identity, dialect), pingInterval,
				Mono.never());
	}

	/**
	 * Takes over a channel whose handshake has just been written, until it closes.
	 * @param sessionEnd ends, in any way, when the identity in the settings does; it is
	 * cancelled when the channel closes
	 */
	public Mono<Void> serveWebSocket(Channel channel, ConversationSettings settings, Duration pingInterval,
			Mono<Void> sessionEnd) {
		Supplier<ChannelTransport> transports = () -> webSocket(channel, settings, pingInterval, sessionEnd);
		return Mono.create((sink) -> {
			channel.closeFuture().addListener((closed) -> sink.success());
			if (channel.eventLoop().inEventLoop()) {
				takeOver(channel, transports);
			}
			else {
				channel.eventLoop().execute(() -> takeOver(channel, transports));
			}
		});
	}

	/**
	 * Serves a WebSocket likewise, on a channel of bare bytes that has no loop yet and
	 * does not read.
	 */
	public void adoptWebSocket(Channel channel, ConversationSettings settings, Duration pingInterval,
			Mono<Void> sessionEnd) {
		((EventLoop) this.loops.get()).register(channel).addListener((registered) -> {
			if (channel.isActive()) {
				ChannelTransport transport = webSocket(channel, settings, pingInterval, sessionEnd);
				channel.pipeline().addLast(transport);
				transport.flush();
			}
		});
	}

	private ChannelTransport webSocket(Channel channel, ConversationSettings settings, Duration pingInterval,
			Mono<Void> sessionEnd) {
		ChannelTransport transport = new WebSocketTransport(channel, this.conversations, settings, pingInterval);
		Disposable watch = sessionEnd.onErrorComplete()
			.subscribe(null, null, () -> transport.conversation().logOut(settings.requester().identity()));
		channel.closeFuture().addListener((closed) -> watch.dispose());
		return transport;
	}

	private void takeOver(Channel channel, Supplier<ChannelTransport> transports) {
		try {
			if (channel.isActive()) {
				WebSocketTakeover.install(channel, transports);
			}
		}
		catch (RuntimeException ex) {
			this.conversations.dispatcher().log().addConnectionFailure(ex);
			channel.close();
		}
	}

}
