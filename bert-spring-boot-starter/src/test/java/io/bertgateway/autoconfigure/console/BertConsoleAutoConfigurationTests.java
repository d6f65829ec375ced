package io.bertgateway.autoconfigure.console;

import java.util.List;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.web.server.MockServerWebExchange;
import org.springframework.web.reactive.function.server.ServerRequest;

import io.bertgateway.spring.web.BertRoutes;

import static org.assertj.core.api.Assertions.assertThat;

class BertConsoleAutoConfigurationTests {

	private final ApplicationContextRunner runner = new ApplicationContextRunner()
		.withConfiguration(AutoConfigurations.of(BertConsoleAutoConfiguration.class));

	@Test
	void servesOnlyTheClientByDefault() {
		this.runner
			.run((context) -> assertThat(served(context.getBean(BertRoutes.class))).containsExactly("/bert/bert.js"));
	}

	@Test
	void servesTheConsoleOnRequest() {
		this.runner.withPropertyValues("bert.gateway.console.enabled=true")
			.run((context) -> assertThat(served(context.getBean(BertRoutes.class))).containsExactly("/bert/bert.js",
					"/bert/console"));
	}

	private static List<String> served(BertRoutes routes) {
		return Stream.of("/bert/bert.js", "/bert/console")
			.filter((path) -> routes.routes()
				.route(ServerRequest.create(MockServerWebExchange.from(MockServerHttpRequest.get(path)), List.of()))
				.blockOptional()
				.isPresent())
			.toList();
	}

}
