package io.bertgateway.spring.web;

import java.time.Duration;
import java.util.List;

import org.jspecify.annotations.Nullable;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.reactive.CorsConfigurationSource;
import org.springframework.web.cors.reactive.CorsWebFilter;
import org.springframework.web.reactive.function.server.HandlerFunction;
import org.springframework.web.reactive.function.server.RequestPredicates;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebHandler;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.spring.internal.web.RpcRoutes;

/** The routes {@code /bert/ws} and {@code POST /bert/rpc} of a gateway. */
public final class BertEndpoints implements BertRoutes {

	private final RpcRoutes rpc;

	/**
	 * Creates the routes.
	 * @param allowedOrigins the foreign origins whose pages may call, as Spring's CORS
	 * patterns
	 * @param dialect the dialect that WebSockets start in
	 * @param pingInterval how often a WebSocket is pinged; one that misses a pong is
	 * closed
	 */
	public BertEndpoints(Gateway gateway, List<String> allowedOrigins, Dialect dialect, Duration pingInterval) {
		this.rpc = RpcRoutes.of(gateway, allowedOrigins, dialect, pingInterval);
	}

	@Override
	public RouterFunction<ServerResponse> routes() {
		return RouterFunctions.route()
			.GET("/bert/ws", (request) -> answerBy(this.rpc.webSocket()))
			.POST("/bert/rpc", new Post(this.rpc))
			.route(RequestPredicates.path("/bert/rpc"), (request) -> answerBy(this.rpc.http()))
			.build();
	}

	private static Mono<ServerResponse> answerBy(WebHandler handler) {
		return ServerResponse.ok().build((exchange, context) -> handler.handle(exchange));
	}

	/**
	 * Returns the filter that answers CORS requests on a server without WebFlux's
	 * mappings.
	 */
	public WebFilter corsFilter() {
		CorsWebFilter cors = new CorsWebFilter(this.rpc.cors());
		return (exchange, chain) -> exchange.getRequest().getPath().value().equals("/bert/rpc")
				? cors.filter(exchange, chain) : chain.filter(exchange);
	}

	/** WebFlux asks a route's handler about CORS. */
	private record Post(RpcRoutes rpc) implements HandlerFunction<ServerResponse>, CorsConfigurationSource {

		@Override
		public @Nullable CorsConfiguration getCorsConfiguration(ServerWebExchange exchange) {
			return this.rpc.cors().getCorsConfiguration(exchange);
		}

		@Override
		public Mono<ServerResponse> handle(ServerRequest request) {
			return answerBy(this.rpc.http());
		}

	}

}
