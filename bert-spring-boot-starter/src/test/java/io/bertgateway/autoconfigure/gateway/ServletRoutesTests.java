package io.bertgateway.autoconfigure.gateway;

import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authorization.AuthorizationManagerFactories;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;

import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawHttp;
import io.bertgateway.rpc.testing.RawWebSocket;
import io.bertgateway.spring.security.BertRequestMatcher;
import io.bertgateway.testing.Docs;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** The routes in a servlet container, and where they are not. */
class ServletRoutesTests {

	private static final String ON = "bert.gateway.web.enabled=true";

	private static final byte[] PING = RawClient.encode(erl("{call,'Bert',ping,[]}"));

	private static final String WHO = "{call,'Vault',blocking,[]}";

	@RegisterExtension
	final PrintedOutput output = new PrintedOutput();

	@Test
	void holdsTheManualsExamples() {
		Docs.assertJavaBlocksStandIn("docs/servlet.md", ServletRoutesTests.class);
	}

	@ParameterizedTest
	@CsvSource({ "SERVLET,tomcat", "SERVLET,jetty", "REACTIVE,tomcat", "REACTIVE,jetty" })
	void servesEveryRouteAndBelievesNoAddressUnasked(WebApplicationType type, String server) throws Exception {
		try (StartedApplication application = new StartedApplication(type,
				List.of(Vault.class, (type == WebApplicationType.SERVLET) ? Chain.class : Calculator.class), ON,
				StartedApplication.NO_WEB_SECURITY, "test.server=" + server, "spring.main.cloud-platform=kubernetes",
				"bert.gateway.public-modules=Vault", "bert.gateway.console.enabled=true",
				"bert.gateway.websocket.allowed-origins=https://*.example.org")) {
			int port = application.httpPort();
			assertThat(this.output.text()).containsIgnoringCase(server + " started")
				.contains("/bert/rpc on the application's port, with /bert/bert.js and /bert/console");
			assertThat(RawHttp.call(port, "{call,'Vault',address,[]}", "X-Forwarded-For", "192.0.2.7"))
				.isEqualTo(erl("{reply,<<\"127.0.0.1\">>}"));
			RawWebSocket client = application.webSocket("X-Forwarded-For: 192.0.2.7",
					"Origin: http://localhost:" + port);
			client.send("{call,'Vault',address,[]}").expect("{reply,<<\"127.0.0.1\">>}");
			assertOrigins(application);
			assertFiles(port);
			assertThat(RawHttp.get(port, "/bert/rpc").statusCode()).isEqualTo(405);
			assertThat(RawHttp.get(port, "/bert/ws").statusCode()).isEqualTo(400);
			assertThat(RawHttp.post(port, PING, "Content-Type", "text/plain").statusCode()).isEqualTo(415);
			application.context.close();
			assertThat(client.closeStatus()).isEqualTo(1001);
		}
	}

	private static void assertOrigins(StartedApplication application) throws Exception {
		int port = application.httpPort();
		assertThat(application.webSocket("Origin: https://other.test").status).isEqualTo(403);
		assertThat(RawHttp.post(port, PING, "Origin", "https://other.test").statusCode()).isEqualTo(403);
		assertThat(RawHttp
			.send(port, "/bert/rpc", HttpRequest.newBuilder().method("OPTIONS", HttpRequest.BodyPublishers.noBody()),
					"Origin", "https://app.example.org", "Access-Control-Request-Method", "POST")
			.headers()
			.firstValue("Access-Control-Allow-Origin")).hasValue("https://app.example.org");
	}

	private static void assertFiles(int port) throws Exception {
		HttpResponse<byte[]> script = RawHttp.get(port, "/bert/bert.js");
		assertThat(script.body()).asString(StandardCharsets.UTF_8).contains("export { connect");
		assertThat(
				RawHttp.get(port, "/bert/bert.js", "If-None-Match", script.headers().firstValue("ETag").orElseThrow())
					.statusCode())
			.isEqualTo(304);
		assertThat(RawHttp.get(port, "/bert/console").headers().firstValue("Content-Security-Policy")).isPresent();
		assertThat(RawHttp.get(port, "/bert/console/").statusCode()).isEqualTo(307);
		assertThat(RawHttp.get(port, "/bert/nothing.js").statusCode()).isEqualTo(404);
	}

	@Test
	void liesUnderTheContextPathAndBelievesAListedProxy() throws Exception {
		try (StartedApplication application = new StartedApplication(WebApplicationType.SERVLET,
				List.of(Vault.class, Chain.class), ON, "server.servlet.context-path=/shop",
				"spring.main.cloud-platform=kubernetes", "bert.gateway.trusted-proxies=127.0.0.1",
				"bert.gateway.public-modules=Vault")) {
			HttpResponse<byte[]> answer = RawHttp.send(application.httpPort(), "/shop/bert/rpc",
					HttpRequest.newBuilder()
						.POST(HttpRequest.BodyPublishers
							.ofByteArray(RawClient.encode(erl("{call,'Vault',address,[]}")))),
					"Content-Type", "application/x-erlang-binary", "X-Forwarded-For", "192.0.2.7, 10.0.0.9");
			assertThat(RawClient.decode(answer.body())).isEqualTo(erl("{reply,<<\"10.0.0.9\">>}"));
			assertThat(RawHttp.get(application.httpPort(), "/shop/orders").statusCode()).isIn(302, 401);
			assertThat(this.output.text()).contains("serving /shop/bert/ws and /shop/bert/rpc", "/shop/bert/bert.js");
		}
	}

	@Test
	void namesTheRoutesUnderWebFluxsBasePath() throws Exception {
		try (StartedApplication application = new StartedApplication(WebApplicationType.REACTIVE, List.of(Vault.class),
				StartedApplication.NO_WEB_SECURITY, "spring.webflux.base-path=shop/")) {
			assertThat(this.output.text()).contains("serving /shop/bert/ws and /shop/bert/rpc", "/shop/bert/bert.js");
			assertThat(RawHttp.get(application.httpPort(), "/shop/bert/bert.js").statusCode()).isEqualTo(200);
		}
	}

	@ParameterizedTest
	@ValueSource(classes = { SecondFactor.class, SecondFactorForRequests.class })
	void takesNoLoginThatLacksAFactor(Class<?> demands) throws Exception {
		try (StartedApplication application = new StartedApplication(WebApplicationType.SERVLET,
				List.of(Vault.class, Chain.class, demands), ON)) {
			String cookie = SessionTests.logIn(application);
			assertThat(RawClient.errorOf(RawHttp.call(application.httpPort(), WHO, "Cookie", cookie)))
				.isEqualTo("protocol 401");
			application.webSocket("Cookie: " + cookie).send(WHO).expectError("protocol 401");
		}
	}

	@ParameterizedTest
	@CsvSource({ "SERVLET,unused=,Set bert.gateway.web.enabled=true",
			"REACTIVE,bert.gateway.web.enabled=false,since bert.gateway.web.enabled is false" })
	void servesNoRouteAndSaysHowToGetThem(WebApplicationType type, String property, String advice) throws Exception {
		try (StartedApplication application = new StartedApplication(type,
				List.of(Vault.class, (type == WebApplicationType.SERVLET) ? Chain.class : Calculator.class),
				StartedApplication.NO_WEB_SECURITY, property)) {
			assertThat(RawHttp.post(application.httpPort(), PING).statusCode()).isEqualTo(404);
			assertThat(this.output.text()).contains(advice);
		}
	}

	static class Chain {

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			BertRequestMatcher bert = new BertRequestMatcher();
			http.csrf((csrf) -> csrf.ignoringRequestMatchers(bert))
				.authorizeHttpRequests((requests) -> requests.requestMatchers(bert).permitAll());
			return http.csrf((csrf) -> csrf.ignoringRequestMatchers("/login", "/logout", "/brief"))
				.authorizeHttpRequests(
						(requests) -> requests.requestMatchers("/error").permitAll().anyRequest().authenticated())
				.formLogin(Customizer.withDefaults())
				.build();
		}

		@Bean
		UserDetailsService users() {
			return new InMemoryUserDetailsManager(SessionTests.uma());
		}

	}

	static class SecondFactor {

		@Bean
		AuthorizationManagerFactory<Object> factors() {
			return AuthorizationManagerFactories.multiFactor().requireFactors("FACTOR_OTT").build();
		}

	}

	static class SecondFactorForRequests {

		@Bean
		AuthorizationManagerFactory<RequestAuthorizationContext> factors() {
			return AuthorizationManagerFactories.<RequestAuthorizationContext>multiFactor()
				.requireFactors("FACTOR_OTT")
				.build();
		}

	}

}
