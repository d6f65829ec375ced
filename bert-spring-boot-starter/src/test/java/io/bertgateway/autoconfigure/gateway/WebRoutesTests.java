package io.bertgateway.autoconfigure.gateway;

import java.io.ByteArrayInputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.core.userdetails.ReactiveUserDetailsService;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.web.server.SecurityWebFilterChain;

import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawHttp;
import io.bertgateway.rpc.testing.RawWebSocket;
import io.bertgateway.spring.security.BertRouteMatcher;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** The routes beside an application's own, and the pages that may call them. */
class WebRoutesTests {

	private static final byte[] PING = RawClient.encode(erl("{call,'Bert',ping,[]}"));

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void letsInOnlyItsOwnAndTheListedOrigins(boolean ownPort) throws Exception {
		try (StartedApplication application = new StartedApplication(
				ownPort ? WebApplicationType.NONE : WebApplicationType.REACTIVE, List.of(Vault.class),
				StartedApplication.NO_WEB_SECURITY, "bert.gateway.websocket.allowed-origins=https://*.example.org",
				ownPort ? "bert.gateway.web.port=0" : "unused=")) {
			int port = application.httpPort();
			assertThat(application.webSocket("Origin: http://localhost:" + port).status).isEqualTo(101);
			assertThat(application.webSocket("Origin: https://app.example.org").status).isEqualTo(101);
			assertThat(application.webSocket("Origin: https://shop.test", "X-Forwarded-Host: shop.test",
					"X-Forwarded-Proto: https").status)
				.isEqualTo(101);
			assertThat(application.webSocket("Origin: https://shop.test:8443",
					"Forwarded: for=192.0.2.1;host=\"shop.test:8443\"").status)
				.isEqualTo(101);
			assertThat(application.webSocket("Origin: http://shop.test", "X-Forwarded-Host: shop.test",
					"X-Forwarded-Proto: https").status)
				.isEqualTo(403);
			for (String origin : List.of("https://other.test", "http://localhost:1", "null",
					"https://example.org.other.test")) {
				assertThat(application.webSocket("Origin: " + origin).status).as(origin).isEqualTo(403);
				assertThat(RawHttp.post(port, PING, "Origin", origin).statusCode()).as(origin).isEqualTo(403);
				assertThat(preflight(port, origin).statusCode()).as(origin).isEqualTo(403);
			}
			assertThat(preflight(port, "https://app.example.org").headers().firstValue("Access-Control-Allow-Headers"))
				.hasValue("authorization");
			HttpResponse<byte[]> foreign = RawHttp.post(port, PING, "Origin", "https://app.example.org");
			assertThat(foreign.headers().firstValue("Access-Control-Allow-Origin")).hasValue("https://app.example.org");
			assertThat(RawClient.decode(foreign.body())).isEqualTo(erl("{reply,pong}"));
			assertMediaTypesChooseTheDialect(port);
		}
	}

	private static void assertMediaTypesChooseTheDialect(int port) throws Exception {
		HttpResponse<byte[]> bert = RawHttp.post(port, RawClient.encode(erl("{call,'Bert',auth_data,[]}")),
				"Content-Type", "application/x-bert; v=1");
		assertThat(bert.headers().firstValue("Content-Type")).hasValue("application/x-bert");
		assertThat(RawClient.decode(bert.body())).isEqualTo(erl("{reply,{bert,nil}}"));
		assertThat(RawHttp.post(port, PING, "Content-Type", "text/plain").statusCode()).isEqualTo(415);
		assertThat(RawHttp.post(port, new byte[0]).statusCode()).isEqualTo(400);
		assertThat(RawHttp.post(port, new byte[33 << 20]).statusCode()).isEqualTo(413);
		assertThat(RawHttp
			.send(port, "/bert/rpc",
					HttpRequest.newBuilder()
						.POST(HttpRequest.BodyPublishers
							.ofInputStream(() -> new ByteArrayInputStream(new byte[33 << 20]))),
					"Content-Type", "application/x-bert")
			.statusCode()).isEqualTo(413);
		assertThat(RawHttp.get(port, "/bert/ws").statusCode()).isEqualTo(400);
	}

	private static HttpResponse<byte[]> preflight(int port, String origin) throws Exception {
		return RawHttp.send(port, "/bert/rpc",
				HttpRequest.newBuilder().method("OPTIONS", HttpRequest.BodyPublishers.noBody()), "Origin", origin,
				"Access-Control-Request-Method", "POST", "Access-Control-Request-Headers", "authorization");
	}

	@Test
	void isCoveredByTheApplicationsChainAndTakesItsIdentity() throws Exception {
		try (StartedApplication application = new StartedApplication(WebApplicationType.REACTIVE,
				List.of(Vault.class, OwnChain.class), "bert.gateway.websocket.allowed-origins=*")) {
			application.webSocket("Authorization: " + LoginTests.basic("uma:secret"), "Origin: https://other.test")
				.send("{call,'Vault',blocking,[]}")
				.expectError("protocol 401");
			assertThat(RawHttp.post(application.httpPort(), PING).statusCode()).isEqualTo(401);
			assertThat(application.webSocket().status).isEqualTo(401);
			RawWebSocket client = application.webSocket("Authorization: " + LoginTests.basic("uma:secret"));
			client.send("{call,'Vault',blocking,[]}").expect("{reply,<<\"uma\">>}");
			application.context.close();
			assertThat(client.closeStatus()).isEqualTo(1001);
		}
	}

	@Test
	void isLetThroughByItsMatcherWhileOtherRoutesStayClosed() throws Exception {
		try (StartedApplication application = new StartedApplication(WebApplicationType.REACTIVE,
				List.of(Vault.class, OwnChain.class, LetThrough.class))) {
			assertThat(RawHttp.post(application.httpPort(), PING).statusCode()).isEqualTo(200);
			assertThat(RawClient.errorOf(RawHttp.call(application.httpPort(), "{call,'Vault',blocking,[]}")))
				.isEqualTo("protocol 401");
			assertThat(RawHttp.get(application.httpPort(), "/orders").statusCode()).isEqualTo(401);
		}
	}

	@Test
	void believesAProxysAddressOnItsOwnPortWhenToldTo() throws Exception {
		try (StartedApplication application = new StartedApplication(WebApplicationType.NONE, List.of(Vault.class),
				"bert.gateway.public-modules=Vault", "bert.gateway.web.port=0",
				"server.forward-headers-strategy=native")) {
			application.webSocket("X-Forwarded-For: 192.0.2.7")
				.send("{call,'Vault',address,[]}")
				.expect("{reply,<<\"192.0.2.7\">>}");
		}
	}

	@Test
	void addsNoRouteWithoutAModule() throws Exception {
		try (StartedApplication application = new StartedApplication(WebApplicationType.REACTIVE, List.of(),
				StartedApplication.NO_WEB_SECURITY)) {
			assertThat(RawHttp.post(application.httpPort(), PING).statusCode()).isEqualTo(404);
		}
	}

	static class OwnChain {

		@Bean
		SecurityWebFilterChain chain(ServerHttpSecurity http) {
			return http.httpBasic(Customizer.withDefaults())
				.csrf(ServerHttpSecurity.CsrfSpec::disable)
				.authorizeExchange((all) -> all.anyExchange().authenticated())
				.build();
		}

		@Bean
		ReactiveUserDetailsService users() {
			return new MapReactiveUserDetailsService(
					User.withUsername("uma").password("{noop}secret").authorities("MODULE_Vault").build());
		}

	}

	static class LetThrough {

		@Bean
		@Order(0)
		SecurityWebFilterChain bertChain(ServerHttpSecurity http) {
			return http.securityMatcher(new BertRouteMatcher()).csrf(ServerHttpSecurity.CsrfSpec::disable).build();
		}

	}

}
