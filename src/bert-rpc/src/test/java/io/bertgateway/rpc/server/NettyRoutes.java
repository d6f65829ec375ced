package io.bertgateway.rpc.server;

import java.time.Duration;
import java.util.List;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.internal.GatewayInternals;
import io.bertgateway.rpc.internal.conversation.ConversationSettings;
import io.bertgateway.rpc.internal.transport.WebTransports;
import io.bertgateway.rpc.module.Identity;

/** A gateway's web routes on a bare Reactor Netty server. */
record NettyRoutes(Gateway gateway, Duration pingInterval, Duration takeOverDelay, Mono<Void> sessionEnd) {

	/** A handshake with this header stands for one with the cookie of ada's session. */
	static final String SESSION = "X-Session";

	NettyRoutes(Gateway gateway) {
		this(gateway, Duration.ofSeconds(30), Duration.ZERO, Mono.never());
	}

	DisposableServer bind() {
		return HttpServer.create()
			.host("127.0.0.1")
			.port(0)
			.route((routes) -> routes.get("/bert/ws", this::upgrade).post("/bert/rpc", this::post))
			.bindNow();
	}

	private Mono<Void> post(HttpServerRequest request, HttpServerResponse response) {
		return transports().serveHttp(request.receive().asByteArray(),
				request.requestHeaders().getInt("Content-Length", -1),
				ConversationSettings.of("http", null, Identity.ANONYMOUS, Dialect.ERLANG),
				request.requestHeaders()::get,
				(answer) -> response.status(answer.status())
					.send(Mono.just(Unpooled.wrappedBuffer(answer.body())))
					.then());
	}

	private Mono<Void> upgrade(HttpServerRequest request, HttpServerResponse response) {
		Channel channel = ((reactor.netty.Connection) request).channel();
		Identity identity = request.requestHeaders().contains(SESSION)
				? Identity.of(() -> "ada", List.of("MODULE_private")) : Identity.ANONYMOUS;
		Mono<?> pause = this.takeOverDelay.isZero() ? Mono.empty() : Mono.delay(this.takeOverDelay);
		Mono<Void> takeOver = transports().serveWebSocket(channel,
				ConversationSettings.of("websocket", null, identity, Dialect.ERLANG), this.pingInterval,
				this.sessionEnd);
		return transports().duringHandshake(channel,
				Mono.defer(() -> response.sendWebsocket((in, out) -> pause.then(takeOver))));
	}

	private WebTransports transports() {
		return GatewayInternals.of(this.gateway).web();
	}

}
