package io.bertgateway.spring.internal.web;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;

import io.netty.channel.Channel;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.web.reactive.socket.server.WebSocketService;
import org.springframework.web.reactive.socket.server.support.HandshakeWebSocketService;
import org.springframework.web.reactive.socket.server.upgrade.ReactorNettyRequestUpgradeStrategy;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServerRequest;

import io.bertgateway.rpc.internal.transport.WebTransports;

/** Has Spring make a WebSocket's handshake on Reactor Netty. */
final class NettyHandshake {

	private static final WebSocketService SERVICE = new HandshakeWebSocketService(
			new ReactorNettyRequestUpgradeStrategy());

	private NettyHandshake() {
	}

	static boolean isFor(Object nativeRequest) {
		return nativeRequest instanceof HttpServerRequest;
	}

	static Mono<Void> make(ServerWebExchange exchange, WebTransports transports, Function<Channel, Mono<Void>> serve) {
		AtomicReference<Channel> found = new AtomicReference<>();
		ServerHttpRequestDecorator.<HttpServerRequest>getNativeRequest(exchange.getRequest())
			.withConnection((connection) -> found.set(connection.channel()));
		Channel channel = Objects.requireNonNull(found.get());
		return transports.duringHandshake(channel,
				Mono.defer(() -> SERVICE.handleRequest(exchange, (session) -> serve.apply(channel))));
	}

}
