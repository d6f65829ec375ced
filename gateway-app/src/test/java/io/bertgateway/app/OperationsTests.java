package io.bertgateway.app;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.interfaces.RSAPrivateKey;
import java.security.interfaces.RSAPublicKey;
import java.time.Instant;
import java.util.List;

import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.security.core.userdetails.ReactiveUserDetailsService;
import org.springframework.security.oauth2.jwt.JwtClaimsSet;
import org.springframework.security.oauth2.jwt.JwtEncoderParameters;
import org.springframework.security.oauth2.jwt.NimbusJwtEncoder;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawHttp;
import io.bertgateway.spring.security.BertAuthenticator;
import io.bertgateway.testing.Docs;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** What the application shows an operator, and the resource server's properties. */
class OperationsTests {

	@Test
	void measuresCallsWithTagsThatClientsCannotMultiply() throws Exception {
		RunningGateway gateway = RunningGateway.sharedDemo();
		try (RawClient client = RawClient.tcp(gateway.tcpPort())) {
			for (int i = 0; i < 20; i++) {
				client.send("{call,module_" + i + ",f,[]}", "{call,'Demo',function_" + i + ",[]}")
					.expectError("server 1");
				client.expectError("server 2");
			}
			client.send("{call,'Demo',divide,[1,0]}", "{call,'Bert',ping,[]}").expectError("user 601");
			client.expect("{reply,pong}");
		}
		String metrics = new String(RawHttp.get(gateway.httpPort(), "/actuator/prometheus").body(),
				StandardCharsets.UTF_8);
		assertThat(metrics).doesNotContain("module_1", "function_1")
			.contains("bert_server_connections", "bert_server_buffered_bytes", "bert_server_casts",
					"bert_server_threads", "bert_server_queued",
					"function=\"ping\",kind=\"call\",module=\"Bert\",outcome=\"ok\",transport=\"tcp\"",
					"function=\"divide\",kind=\"call\",module=\"Demo\",outcome=\"user\"",
					"function=\"unknown\",kind=\"call\",module=\"unknown\",outcome=\"server_1\"");
	}

	@Test
	void exposesNothingButHealthAndMetrics() throws Exception {
		int port = RunningGateway.sharedDemo().httpPort();
		for (String path : List.of("/actuator/health", "/actuator/health/liveness", "/actuator/health/readiness")) {
			assertThat(RawHttp.get(port, path).statusCode()).as(path).isEqualTo(200);
		}
		for (String path : List.of("/actuator", "/actuator/env", "/actuator/bert", "/actuator/heapdump", "/login")) {
			assertThat(RawHttp.get(port, path).statusCode()).as(path).isEqualTo(404);
		}
	}

	@Test
	void takesJwtsByTheStandardPropertiesBesideItsOwnTokens(@TempDir Path folder) throws Exception {
		KeyPair keys = KeyPairGenerator.getInstance("RSA").generateKeyPair();
		String keySet = new JWKSet(new RSAKey.Builder((RSAPublicKey) keys.getPublic()).keyID("one").build()).toString();
		DisposableServer issuer = HttpServer.create()
			.host("127.0.0.1")
			.handle((request, response) -> response.header("Content-Type", "application/json")
				.sendString(Mono.just(keySet)))
			.bindNow();
		String jwt = sign(keys, "https://login.example.com", "calc");
		Path settings = Files.writeString(folder.resolve("jwt.yml"),
				Docs.block("docs/security.md", "yaml", "resourceserver")
					.replace("https://login.example.com/keys", "http://127.0.0.1:" + issuer.port()));
		try (RunningGateway gateway = RunningGateway.demo("spring.config.additional-location=" + settings.toUri(),
				"REPORTS_TOKEN=s3cret", "management.endpoints.web.exposure.include=bert,health",
				"management.endpoint.health.show-details=always")) {
			for (String foreign : List.of(sign(keys, "https://login.example.com", "shop"),
					sign(keys, "https://other.example.com", "calc"))) {
				assertThat(RawClient.errorOf(RawHttp.call(gateway.httpPort(), "{call,'CalcPrivate',sum,[1,2]}",
						"Authorization", "Bearer " + foreign)))
					.isEqualTo("protocol 401");
			}
			for (String token : List.of(jwt, "s3cret")) {
				assertThat(RawHttp.call(gateway.httpPort(), "{call,'CalcPrivate',sum,[1,2]}", "Authorization",
						"Bearer " + token))
					.isEqualTo(erl("{reply,3}"));
				try (RawClient client = RawClient.tcp(gateway.tcpPort())) {
					client.send("{call,'Auth',auth,[<<\"" + token + "\">>]}", "{call,'CalcPrivate',sum,[1,2]}")
						.expect("{reply,ok}", "{reply,3}");
				}
			}
			assertThat(RawHttp.get(gateway.httpPort(), "/actuator/bert").body()).asString(StandardCharsets.UTF_8)
				.contains(
						"{\"name\":\"CalcPrivate\",\"public\":false,\"openOnPorts\":[],\"authorities\":[\"MODULE_CalcPrivate\",\"SCOPE_calc\"],\"functions\":[\"sum/2\"]}");
			assertThat(RawHttp.get(gateway.httpPort(), "/actuator/health").body()).asString(StandardCharsets.UTF_8)
				.contains("127.0.0.1:" + gateway.tcpPort() + "\":\"listening");
		}
		finally {
			issuer.disposeNow();
		}
	}

	private static String sign(KeyPair keys, String issuer, String audience) {
		return NimbusJwtEncoder.withKeyPair((RSAPublicKey) keys.getPublic(), (RSAPrivateKey) keys.getPrivate())
			.jwkPostProcessor((key) -> key.keyID("one"))
			.build()
			.encode(JwtEncoderParameters.from(JwtClaimsSet.builder()
				.issuer(issuer)
				.audience(List.of(audience))
				.subject("ada")
				.claim("scope", "calc")
				.expiresAt(Instant.now().plusSeconds(600))
				.build()))
			.getTokenValue();
	}

	@Test
	void hasNoCredentialAndNoPortOfItsOwnAccord() throws Exception {
		try (RunningGateway gateway = RunningGateway.start()) {
			assertThat(gateway.tcpPort()).isEqualTo(-1);
			assertThat(gateway.context().getBeansOfType(ReactiveUserDetailsService.class)).isEmpty();
			assertThat(gateway.context().getBeansOfType(BertAuthenticator.class)).isEmpty();
			assertThat(RawHttp.get(gateway.httpPort(), "/actuator/health").statusCode()).isEqualTo(200);
		}
	}

}
