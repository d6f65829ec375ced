package io.bertgateway.spring.internal.web;

import java.time.Duration;
import java.util.List;

import org.springframework.web.cors.reactive.CorsConfigurationSource;
import org.springframework.web.server.WebHandler;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.internal.GatewayInternals;
import io.bertgateway.rpc.internal.transport.WebTransports;
import io.bertgateway.rpc.server.Gateway;

/**
 * What {@code /bert/ws} and {@code /bert/rpc} do on any server.
 *
 * @param webSocket takes a handshake
 * @param http takes a request
 * @param cors tells which pages may send one
 */
public record RpcRoutes(WebHandler webSocket, WebHandler http, CorsConfigurationSource cors) {

	public static RpcRoutes of(Gateway gateway, List<String> allowedOrigins, Dialect dialect, Duration pingInterval) {
		WebTransports transports = GatewayInternals.of(gateway).web();
		Origins origins = new Origins(allowedOrigins);
		WebCallers callers = new WebCallers(transports, origins);
		return new RpcRoutes(new WebSocketEndpoint(transports, callers, dialect, pingInterval),
				new HttpEndpoint(transports, callers), (exchange) -> origins.corsFor(exchange.getRequest()));
	}

}
