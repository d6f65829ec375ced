package io.bertgateway.spring.console;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.CacheControl;
import org.springframework.test.web.reactive.server.WebTestClient;

import static org.assertj.core.api.Assertions.assertThat;

class ConsoleRoutesTests {

	private final WebTestClient client = WebTestClient.bindToRouterFunction(ConsoleRoutes.withConsole().routes())
		.build();

	@Test
	void servesTheClientToAnyOriginAndOnlyOnce() {
		String tag = this.client.get()
			.uri("/bert/bert.js")
			.exchange()
			.expectStatus()
			.isOk()
			.expectHeader()
			.contentType("text/javascript;charset=UTF-8")
			.expectHeader()
			.valueEquals("Access-Control-Allow-Origin", "*")
			.expectHeader()
			.cacheControl(CacheControl.noCache())
			.expectBody(String.class)
			.value((source) -> assertThat(source).contains("export { connect"))
			.returnResult()
			.getResponseHeaders()
			.getETag();
		this.client.get().uri("/bert/bert.js").ifNoneMatch(tag).exchange().expectStatus().isNotModified();
	}

	@Test
	void servesTheConsoleUnderAStrictPolicy() {
		this.client.get()
			.uri("/bert/console")
			.exchange()
			.expectStatus()
			.isOk()
			.expectHeader()
			.contentType("text/html;charset=UTF-8")
			.expectHeader()
			.value("Content-Security-Policy",
					(policy) -> assertThat(policy).contains("default-src 'none'", "frame-ancestors 'none'")
						.doesNotContain("unsafe"));
		this.client.head()
			.uri("/bert/console/console.css")
			.exchange()
			.expectHeader()
			.contentType("text/css;charset=UTF-8");
		this.client.get().uri("/bert/console/").exchange().expectHeader().location("../console");
	}

	@ParameterizedTest
	@ValueSource(
			strings = { "/bert/missing.js", "/bert/console/index.html", "/bert/../ConsoleRoutes.class", "/bert.js" })
	void servesNothingElse(String path) {
		this.client.get().uri(path).exchange().expectStatus().isNotFound();
	}

	@Test
	void leavesOtherMethodsAlone() {
		this.client.post().uri("/bert/bert.js").exchange().expectStatus().isNotFound();
	}

	@ParameterizedTest
	@CsvSource({ "/bert/gateway.js, 200", "/bert/console, 404", "/bert/console/main.js, 404" })
	void servesNoneOfTheConsoleWithTheClientAlone(String path, int status) {
		WebTestClient.bindToRouterFunction(ConsoleRoutes.clientOnly().routes())
			.build()
			.get()
			.uri(path)
			.exchange()
			.expectStatus()
			.isEqualTo(status);
	}

}
