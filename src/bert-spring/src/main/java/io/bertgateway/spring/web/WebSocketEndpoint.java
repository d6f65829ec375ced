package io.bertgateway.spring.web;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;

import io.netty.channel.Channel;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServerRequest;

import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.web.reactive.function.server.HandlerFunction;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.reactive.socket.server.WebSocketService;
import org.springframework.web.reactive.socket.server.support.HandshakeWebSocketService;
import org.springframework.web.reactive.socket.server.upgrade.ReactorNettyRequestUpgradeStrategy;
import org.springframework.web.server.ServerWebExchange;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertProtocolException;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.internal.transport.WebTransports;
import io.bertgateway.rpc.module.Identity;

/** Has Spring make the handshake, and then hands the channel to the gateway. */
final class WebSocketEndpoint implements HandlerFunction<ServerResponse> {

	private static final String VERSION_HEADER = "Sec-WebSocket-Version";

	private static final String VERSION = "13";

	private final WebSocketService handshakes = new HandshakeWebSocketService(new ReactorNettyRequestUpgradeStrategy());

	private final WebTransports transports;

	private final WebCallers callers;

	private final Dialect dialect;

	private final Duration pingInterval;

	WebSocketEndpoint(WebTransports transports, WebCallers callers, Dialect dialect, Duration pingInterval) {
		this.transports = transports;
		this.callers = callers;
		this.dialect = dialect;
		this.pingInterval = pingInterval;
	}

	@Override
	public Mono<ServerResponse> handle(ServerRequest request) {
		return ServerResponse.ok()
			.build((exchange, context) -> this.callers.identify(exchange)
				.flatMap((identity) -> upgrade(exchange, identity))
				.onErrorResume(BertRpcException.class, (refusal) -> refuse(exchange, refusal.error())));
	}

	// A failed WebSocket tells its page nothing, so the page may fetch the reason.
	private Mono<Void> refuse(ServerWebExchange exchange, BertError error) {
		HttpHeaders headers = exchange.getResponse().getHeaders();
		boolean sameForAll = error.code() == 400 || !this.callers.origins().allows(exchange.getRequest());
		if (sameForAll && headers.getAccessControlAllowOrigin() == null) {
			headers.setAccessControlAllowOrigin("*");
		}
		return WebCallers.refuse(exchange, error, WebCallers.BERT);
	}

	private Mono<Void> upgrade(ServerWebExchange exchange, Identity identity) {
		HttpHeaders headers = exchange.getRequest().getHeaders();
		if (!"websocket".equalsIgnoreCase(headers.getUpgrade())) {
			return Mono.error(new BertProtocolException(400, "This route takes only WebSocket handshakes"));
		}
		if (!VERSION.equals(headers.getFirst(VERSION_HEADER))) {
			exchange.getResponse().getHeaders().set(VERSION_HEADER, VERSION);
			return Mono.error(new BertProtocolException(426, "The " + VERSION_HEADER + " must be " + VERSION));
		}
		if (!(ServerHttpRequestDecorator
			.<Object>getNativeRequest(exchange.getRequest()) instanceof HttpServerRequest request)) {
			return Mono.error(new BertServerException(501, "WebSockets need Reactor Netty: set bert.gateway.web.port"));
		}
		AtomicReference<Channel> found = new AtomicReference<>();
		request.withConnection((connection) -> found.set(connection.channel()));
		Channel channel = Objects.requireNonNull(found.get());
		InetSocketAddress address = exchange.getRequest().getRemoteAddress();
		return this.transports.duringHandshake(channel,
				Mono.defer(() -> this.handshakes.handleRequest(exchange, (session) -> this.transports
					.serveWebSocket(channel, this.dialect, identity, address, this.pingInterval))));
	}

}
