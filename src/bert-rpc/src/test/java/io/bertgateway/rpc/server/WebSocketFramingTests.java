package io.bertgateway.rpc.server;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.stream.Stream;

import io.netty.channel.embedded.EmbeddedChannel;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.internal.GatewayInternals;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.testing.GatewayLog;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawWebSocket;

import static io.bertgateway.testing.Erlang.bytes;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

/** The frames of RFC 6455. */
class WebSocketFramingTests {

	private static final int FINAL = RawWebSocket.FINAL;

	private static final byte[] PING = RawClient.encode(erl("{call,t,ping,[]}"));

	private final TestGateway server = new TestGateway();

	@AfterEach
	void stop() throws IOException {
		this.server.close();
	}

	@Test
	void joinsFragmentsAroundAPing() throws Exception {
		RawWebSocket client = this.server.webSocket();
		client.write(RawWebSocket.frame(2, Arrays.copyOf(PING, 5)))
			.write(RawWebSocket.frame(FINAL | 9, bytes(1, 2, 3, 4, 5)))
			.write(RawWebSocket.frame(0, bytes()))
			.write(RawWebSocket.frame(FINAL, Arrays.copyOfRange(PING, 5, PING.length)));
		assertThat(client.expectFrame(10)).isEqualTo(bytes(1, 2, 3, 4, 5));
		client.expect("{reply,pong}");
	}

	@Test
	void answersEachRequestInItsOwnKindOfFrame() throws Exception {
		RawWebSocket client = this.server.webSocket();
		client
			.write(RawWebSocket.frame(FINAL | 1,
					(Base64.getEncoder().encodeToString(PING) + "\n").getBytes(StandardCharsets.US_ASCII)))
			.write(client.frame(PING))
			.write(RawWebSocket.frame(FINAL | 1, "not base64!".getBytes(StandardCharsets.US_ASCII)));
		assertThat(RawClient.decode(Base64.getDecoder().decode(client.expectFrame(1)))).isEqualTo(erl("{reply,pong}"));
		client.expect("{reply,pong}");
		assertThat(RawClient.errorOf(RawClient.decode(Base64.getDecoder().decode(client.expectFrame(1)))))
			.isEqualTo("protocol 2");
	}

	static Stream<byte[]> brokenFrames() {
		return Stream.of(bytes(0x82, 1, 0), RawWebSocket.frame(FINAL, PING), RawWebSocket.frame(FINAL | 0x42, PING),
				RawWebSocket.frame(FINAL | 3, PING), RawWebSocket.frame(9, bytes()),
				RawWebSocket.frame(FINAL | 9, new byte[126]), bytes(0x82, 0xFF, 0x80, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4));
	}

	@ParameterizedTest
	@MethodSource("brokenFrames")
	void closesOnABrokenFrame(byte[] frame) throws Exception {
		RawWebSocket client = this.server.webSocket();
		client.write(frame);
		assertThat(client.closeStatus()).isEqualTo(1002);
	}

	@Test
	void cancelsCallsButNotCastsOnAClose() throws Exception {
		RawWebSocket client = this.server.webSocket();
		client.send("{cast,t,note,[a]}", "{call,t,gated,[]}")
			.write(RawWebSocket.frame(FINAL | 8, bytes(3, 232)))
			.expect("{noreply}");
		assertThat(client.closeStatus()).isEqualTo(1000);
		assertThat(this.server.cancelled).hasValue(1);
		this.server.gate.complete(null);
		await().until(() -> this.server.notes.size() == 1);
	}

	@Test
	void dropsAPeerThatStopsAnsweringPings() throws Exception {
		this.server.pingInterval = Duration.ofMillis(400);
		RawWebSocket client = this.server.webSocket();
		for (int i = 0; i < 3; i++) {
			client.write(RawWebSocket.frame(FINAL | 10, client.expectFrame(9)));
		}
		client.expectFrame(9);
		assertThat(client.in.read()).isEqualTo(-1);
	}

	@Test
	void losesNoFrameThatComesRightAfterTheHandshake() throws Exception {
		this.server.takeOverDelay = Duration.ofMillis(200);
		this.server.webSocket().send("{call,t,ping,[]}").expect("{reply,pong}");
	}

	static Stream<Arguments> closings() {
		return Stream.of(Arguments.of(8, bytes(), 1000), Arguments.of(8, bytes(3, 233, 'o', 'k'), 1000),
				Arguments.of(8, bytes(19, 135), 1000), Arguments.of(8, bytes(3), 1002),
				Arguments.of(8, bytes(3, 231), 1002), Arguments.of(8, bytes(3, 237), 1002),
				Arguments.of(8, bytes(3, 238), 1002), Arguments.of(8, bytes(11, 183), 1002),
				Arguments.of(8, bytes(19, 136), 1002), Arguments.of(8, bytes(3, 232, 0xC3), 1007),
				Arguments.of(1, bytes('a', 0xFF), 1007), Arguments.of(1, bytes(0xED, 0xA0, 0x80), 1007));
	}

	@ParameterizedTest
	@MethodSource("closings")
	void closesWithTheStatusThatTheRfcGives(int opcode, byte[] payload, int status) throws Exception {
		RawWebSocket client = this.server.webSocket();
		client.write(RawWebSocket.frame(FINAL | opcode, payload));
		assertThat(client.closeStatus()).isEqualTo(status);
	}

	@Test
	void keepsAPeerThatReadsALargeAnswerSlowly() throws Exception {
		this.server.pingInterval = Duration.ofMillis(300);
		RawWebSocket client = this.server.webSocket();
		client.send("{call,t,zeros,[10000000]}");
		while (client.in.readUnsignedByte() != (FINAL | 2)) {
			client.in.skipNBytes(1);
			client.write(RawWebSocket.frame(FINAL | 10, bytes()));
		}
		client.in.skipNBytes(1);
		for (long left = client.in.readLong(); left > 0; left -= 50_000) {
			client.in.readFully(new byte[(int) Math.min(left, 50_000)]);
			Thread.sleep(10);
		}
		client.send("{call,t,ping,[]}").expect("{reply,pong}");
	}

	@Test
	void failsLoudlyOnAPipelineThatItDoesNotKnow() {
		GatewayInternals internals = GatewayInternals.of(this.server.gateway);
		EmbeddedChannel channel = new EmbeddedChannel();
		assertThatIllegalStateException()
			.isThrownBy(() -> internals.web().duringHandshake(channel, Mono.empty()).block())
			.withMessageContaining("no HTTP/1.1 decoder");
		try (GatewayLog log = new GatewayLog()) {
			internals.web()
				.serveWebSocket(channel, Dialect.ERLANG, Identity.ANONYMOUS, null, Duration.ofSeconds(1))
				.block();
			assertThat(log.awaitMessageWith("no frame decoder")).startsWith("A connection failed");
		}
		assertThat(channel.isOpen()).isFalse();
	}

}
