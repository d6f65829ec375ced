package io.bertgateway.app.console;

import java.net.URI;

import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;

/** Makes the console, if it is on, the gateway's front page. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnBooleanProperty("bert.gateway.console.enabled")
class ConsoleRedirect {

	@Bean
	RouterFunction<ServerResponse> frontPage() {
		return RouterFunctions.route()
			.GET("/", (request) -> ServerResponse.temporaryRedirect(URI.create("bert/console")).build())
			.build();
	}

}
