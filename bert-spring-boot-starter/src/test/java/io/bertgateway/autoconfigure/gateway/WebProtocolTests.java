package io.bertgateway.autoconfigure.gateway;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.WebApplicationType;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawHttp;
import io.bertgateway.rpc.testing.RawWebSocket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** What HTTP and RFC 6455 ask of the routes, on a server that also offers HTTP/2. */
class WebProtocolTests {

	private static final String PING = "{call,'Bert',ping,[]}";

	private static StartedApplication application;

	@RegisterExtension
	final Warnings warnings = new Warnings();

	@BeforeAll
	static void start() {
		application = new StartedApplication(WebApplicationType.REACTIVE, List.of(Vault.class),
				StartedApplication.NO_WEB_SECURITY, "server.http2.enabled=true",
				"bert.gateway.tokens[0].secret=a-token-for-the-vault", "bert.gateway.tokens[0].name=vault",
				"bert.gateway.tokens[0].modules=Vault");
	}

	@AfterAll
	static void stop() throws IOException {
		application.close();
	}

	@Test
	void losesNoFrameThatFollowsTheHandshakeAtOnce() throws Exception {
		for (int i = 0; i < 100; i++) {
			try (RawWebSocket client = application.webSocket("Authorization: Bearer a-token-for-the-vault")) {
				client.send(PING).expect("{reply,pong}");
			}
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "", "Sec-WebSocket-Version: 8\r\n", "Sec-WebSocket-Version: 14\r\n" })
	void namesItsVersionToAHandshakeWithAnother(String version) throws Exception {
		RawClient client = application.keep(RawClient.tcp(application.httpPort()))
			.write(("GET /bert/ws HTTP/1.1\r\nHost: localhost\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
					+ "Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\n" + version + "\r\n")
				.getBytes(StandardCharsets.US_ASCII));
		StringBuilder head = new StringBuilder();
		while (head.indexOf("\r\n\r\n") < 0) {
			head.append((char) client.in.readUnsignedByte());
		}
		assertThat(head).startsWith("HTTP/1.1 426").containsIgnoringCase("Sec-WebSocket-Version: 13\r\n");
	}

	@Test
	void takesRequestsOnlyByPost() throws Exception {
		HttpResponse<byte[]> response = RawHttp.get(application.httpPort(), "/bert/rpc");
		assertThat(response.statusCode()).isEqualTo(405);
		assertThat(response.headers().firstValue("Allow")).hasValue("POST");
		assertThat(RawClient.errorOf(RawClient.decode(response.body()))).isEqualTo("protocol 405");
	}

	@Test
	void tellsAForeignPageAndTheLogWhyItIsRefused() throws Exception {
		int port = application.httpPort();
		Term refusal = RawHttp.call(port, PING, "Origin", "https://other.test");
		assertThat(RawClient.errorOf(refusal)).isEqualTo("protocol 403");
		assertThat(RawClient.detailOf(refusal)).contains("bert.gateway.websocket.allowed-origins");
		HttpResponse<byte[]> probe = RawHttp.get(port, "/bert/ws", "Origin", "https://second.test");
		assertThat(probe.statusCode()).isEqualTo(403);
		assertThat(probe.headers().firstValue("Access-Control-Allow-Origin")).hasValue("*");
		await().untilAsserted(() -> assertThat(this.warnings.text()).contains("https://other.test",
				"bert.gateway.websocket.allowed-origins"));
	}

	@Test
	void letsAPageSeeThatTheRouteIsThere() throws Exception {
		HttpResponse<byte[]> probe = RawHttp.get(application.httpPort(), "/bert/ws");
		assertThat(probe.statusCode()).isEqualTo(400);
		assertThat(probe.headers().firstValue("Access-Control-Allow-Origin")).hasValue("*");
	}

}
