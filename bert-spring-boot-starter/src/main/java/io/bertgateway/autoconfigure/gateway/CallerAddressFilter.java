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
import io.bertgateway.spring.internal.web.Arrival;
import io.bertgateway.spring.internal.web.ServletContainers;

/** Gives reactive requests to the gateway's routes their caller's address. */
record CallerAddressFilter(CallerAddresses addresses) implements WebFilter, Ordered {

	private static final PathPattern ROUTES = PathPatternParser.defaultInstance.parse("/bert/**");

	private static final boolean NETTY = ClassUtils.isPresent("reactor.netty.http.server.HttpServerRequest",
			CallerAddressFilter.class.getClassLoader());

	private static final boolean SERVLET = ClassUtils.isPresent("jakarta.servlet.http.HttpServletRequest",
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
		Arrival arrival = arrivalOf(request);
		InetSocketAddress caller = this.addresses.callerOf(reported, arrival.peer(), arrival.headers());
		return chain.filter(caller.equals(reported) ? exchange
				: exchange.mutate().request((changed) -> changed.remoteAddress(caller)).build());
	}

	// Only the server's own request still has the peer, and the headers as they came.
	private static Arrival arrivalOf(ServerHttpRequest request) {
		Object own = nativeOf(request);
		if (NETTY && own instanceof HttpServerRequest netty
				&& netty.connectionRemoteAddress() instanceof InetSocketAddress peer) {
			return new Arrival(peer, netty.requestHeaders()::getAll);
		}
		Arrival arrival = SERVLET ? ServletContainers.arrivalOf(own) : null;
		return (arrival != null) ? arrival : Arrival.of(request.getHeaders(), null);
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
