package io.bertgateway.autoconfigure.gateway;

import java.net.InetSocketAddress;

import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.util.ClassUtils;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServerRequest;

import io.bertgateway.autoconfigure.internal.CallerAddresses;

/** Gives reactive requests to the gateway's routes their caller's address. */
record CallerAddressFilter(CallerAddresses addresses) implements WebFilter, Ordered {

	private static final PathPattern ROUTES = PathPatternParser.defaultInstance.parse("/bert/**");

	private static final boolean NETTY = ClassUtils.isPresent("reactor.netty.http.server.HttpServerRequest",
			CallerAddressFilter.class.getClassLoader());

	@Override
	public int getOrder() {
		return Ordered.HIGHEST_PRECEDENCE;
	}

	@Override
	public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
		ServerHttpRequest request = exchange.getRequest();
		InetSocketAddress reported = request.getRemoteAddress();
		if (reported == null || !ROUTES.matches(request.getPath().pathWithinApplication())) {
			return chain.filter(exchange);
		}
		// Only the server's own request still has the peer, and the headers as they came.
		InetSocketAddress caller = (NETTY && nativeOf(request) instanceof HttpServerRequest netty
				&& netty.connectionRemoteAddress() instanceof InetSocketAddress peer)
						? this.addresses.callerOf(reported, peer, netty.requestHeaders()::getAll)
						: this.addresses.callerOf(reported, null, request.getHeaders()::getOrEmpty);
		return chain.filter(caller.equals(reported) ? exchange
				: exchange.mutate().request((changed) -> changed.remoteAddress(caller)).build());
	}

	private static @Nullable Object nativeOf(ServerHttpRequest request) {
		try {
			return ServerHttpRequestDecorator.getNativeRequest(request);
		}
		catch (IllegalArgumentException | IllegalStateException ex) {
			// The request of a test has no server.
			return null;
		}
	}

}
