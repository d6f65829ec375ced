package io.bertgateway.spring.console;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.test.web.reactive.server.EntityExchangeResult;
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
			.valueEquals("Cache-Control", "max-age=600, public")
			.expectBody(String.class)
			.value((source) -> assertThat(source).contains("export { connect"))
			.returnResult()
			.getResponseHeaders()
			.getETag();
		this.client.get().uri("/bert/bert.js").ifNoneMatch(tag).exchange().expectStatus().isNotModified();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', value = { "gzip | true", "br, GZIP;q=0.5 | true", "gzip, deflate, br | true",
			"gzip;q=0 | false", "gzip;q=0.000, br | false", "identity | false" })
	void compressesForThoseWhoAcceptIt(String codings, boolean compressed) throws IOException {
		EntityExchangeResult<byte[]> answer = get("/bert/bert.js", codings);
		assertThat(answer.getResponseHeaders().getVary()).containsExactly("Accept-Encoding");
		assertThat(answer.getResponseHeaders().getFirst("Content-Encoding")).isEqualTo(compressed ? "gzip" : null);
		byte[] body = Objects.requireNonNull(answer.getResponseBody());
		assertThat(compressed ? new GZIPInputStream(new ByteArrayInputStream(body)).readAllBytes() : body)
			.isEqualTo(get("/bert/bert.js", "identity").getResponseBody());
	}

	@Test
	void givesEachModuleOneAddressThatIsCachedForGood() {
		Matcher imported = Pattern.compile("from '\\./terms\\.js(\\?v=\\w+)'").matcher(text("/bert/bert.js"));
		assertThat(imported.find()).isTrue();
		String version = imported.group(1);
		assertThat(get("/bert/terms.js" + version, "gzip").getResponseHeaders().getCacheControl())
			.isEqualTo("max-age=31536000, public, immutable");
		assertThat(get("/bert/terms.js?v=0", "gzip").getResponseHeaders().getCacheControl())
			.doesNotContain("immutable");
		assertThat(text("/bert/terms.js")).isEqualTo("export * from './terms.js" + version + "';\n");
		assertThat(text("/bert/link.js" + version)).contains("import('./diagnosis.js" + version + "')");
		assertThat(text("/bert/console/main.js")).contains(".js" + version).doesNotContainPattern("from '.*\\.js'");
	}

	private String text(String uri) {
		return new String(Objects.requireNonNull(get(uri, "identity").getResponseBody()), StandardCharsets.UTF_8);
	}

	private EntityExchangeResult<byte[]> get(String uri, String codings) {
		return this.client.get()
			.uri(uri)
			.header("Accept-Encoding", codings)
			.exchange()
			.expectStatus()
			.isOk()
			.expectBody()
			.returnResult();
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
