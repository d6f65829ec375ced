package io.bertgateway.spring.web;

import java.time.Duration;
import java.util.List;

import org.springframework.web.cors.reactive.CorsWebFilter;
import org.springframework.web.reactive.function.server.RequestPredicates;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.WebFilter;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.internal.GatewayInternals;
import io.bertgateway.rpc.internal.transport.WebTransports;
import io.bertgateway.rpc.server.Gateway;

/** The routes {@code /bert/ws} and {@code POST /bert/rpc} of a gateway. */
public final class BertEndpoints implements BertRoutes {

	private final WebSocketEndpoint webSocket;

	private final HttpEndpoint http;

	/**
	 * Creates the routes.
	 * @param allowedOrigins the foreign origins whose pages may call, as Spring's CORS
	 * patterns
	 * @param dialect the dialect that WebSockets start in
	 * @param pingInterval how often a WebSocket is pinged; one that misses a pong is
	 * closed
	 */
	public BertEndpoints(Gateway gateway, List<String> allowedOrigins, Dialect dialect, Duration pingInterval) {
		WebTransports transports = GatewayInternals.of(gateway).web();
		WebCallers callers = new WebCallers(transports, new Origins(allowedOrigins));
		this.webSocket = new WebSocketEndpoint(transports, callers, dialect, pingInterval);
		this.http = new HttpEndpoint(transports, callers);
	}

	@Override
	public RouterFunction<ServerResponse> routes() {
		return RouterFunctions.route()
			.GET("/bert/ws", this.webSocket)
			.POST("/bert/rpc", this.http)
			.route(RequestPredicates.path("/bert/rpc"), HttpEndpoint::refuseMethod)
			.build();
	}

	/**
	 * Returns the filter that answers CORS requests on a server without WebFlux's
	 * mappings.
	 */
	public WebFilter corsFilter() {
		CorsWebFilter cors = new CorsWebFilter(this.http);
		return (exchange, chain) -> exchange.getRequest().getPath().value().equals("/bert/rpc")
				? cors.filter(exchange, chain) : chain.filter(exchange);
	}

}
