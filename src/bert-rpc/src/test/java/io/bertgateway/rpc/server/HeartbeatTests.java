package io.bertgateway.rpc.server;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawWebSocket;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** The pings of a page, and what they turn on. */
class HeartbeatTests {

	private static final String LARGE = "<<\"" + "x".repeat(70_000) + "\">>";

	private final TestGateway server = new TestGateway();

	@AfterEach
	void stop() throws IOException {
		this.server.close();
	}

	@Test
	void answersAPingOnlyOnAWebSocket() throws Exception {
		this.server.webSocket()
			.send("{mux,7,{ping}}")
			.expect("{mux,7,{pong}}")
			.send("{ping}")
			.expectError("protocol 400");
		assertThat(this.server.connect().call("{mux,7,{ping}}").toString()).startsWith("{mux,7,{error,{protocol,400,");
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void sendsALargeAnswerInPartsOnlyAfterAPing(boolean text) throws Exception {
		RawWebSocket client = this.server.webSocket();
		int opcode = text ? 1 : 2;
		byte[] call = frame("{call,t,echo,[" + LARGE + "]}", text);
		client.write(call);
		byte[] whole = client.expectFrame(opcode);
		assertThat(termOf(whole, text)).isEqualTo(erl("{reply," + LARGE + "}"));
		client.write(frame("{mux,0,{ping}}", text)).write(call);
		Term header = termOf(client.expectFrame(opcode), text);
		assertThat(header).isEqualTo(erl("{mux,0,{pong}}"));
		// On a slow machine the call itself takes long enough for more pongs.
		while (header.equals(erl("{mux,0,{pong}}"))) {
			header = termOf(client.expectFrame(opcode), text);
		}
		assertThat(header).isEqualTo(erl("{parts,3}"));
		ByteArrayOutputStream joined = new ByteArrayOutputStream();
		for (int i = 0; i < 3; i++) {
			byte[] part = client.expectFrame(opcode);
			assertThat(part.length).isLessThanOrEqualTo(32 * 1024);
			joined.write(part);
		}
		assertThat(joined.toByteArray()).isEqualTo(whole);
	}

	@Test
	void pongsWhileAMessageArrivesSlowly() throws Exception {
		RawWebSocket client = this.server.webSocket();
		client.send("{mux,0,{ping}}").expect("{mux,0,{pong}}");
		byte[] call = frame("{call,t,ping,[]}", false);
		Thread.sleep(1100);
		client.write(Arrays.copyOf(call, 10)).expect("{mux,0,{pong}}");
		client.write(Arrays.copyOfRange(call, 10, call.length)).expect("{reply,pong}");
	}

	private static byte[] frame(String term, boolean text) {
		byte[] bytes = RawClient.encode(erl(term));
		return text
				? RawWebSocket.frame(RawWebSocket.FINAL | 1,
						Base64.getEncoder().encodeToString(bytes).getBytes(StandardCharsets.US_ASCII))
				: RawWebSocket.frame(RawWebSocket.FINAL | 2, bytes);
	}

	private static Term termOf(byte[] payload, boolean text) {
		return RawClient.decode(text ? Base64.getDecoder().decode(payload) : payload);
	}

}
