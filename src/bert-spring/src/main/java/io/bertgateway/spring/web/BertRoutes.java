package io.bertgateway.spring.web;

import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.ServerResponse;

/**
 * A bean whose routes are served wherever the gateway's are: by a WebFlux application's
 * own server, or on {@code bert.gateway.web.port}.
 */
@FunctionalInterface
public interface BertRoutes {

	RouterFunction<ServerResponse> routes();

}
