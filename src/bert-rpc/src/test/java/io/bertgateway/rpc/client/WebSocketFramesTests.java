package io.bertgateway.rpc.client;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.testing.RawClient;

import static io.bertgateway.core.Term.integer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

/** Frames as RFC 6455 spells them, from a server that the test plays on a bare socket. */
class WebSocketFramesTests {

	/** {@code term_to_binary({reply, 7})}. */
	private static final String REPLY = "83680277057265706c796107";

	private static final HexFormat HEX = HexFormat.of();

	/** Returns the end of a call that is answered with these frames, a byte at a time. */
	private static Term call(String frames) throws Exception {
		try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
				BertClient client = BertClient.builder().address("ws://127.0.0.1:" + server.getLocalPort()).build()) {
			server.setSoTimeout(30_000);
			CompletableFuture<Term> result = client.call("m", "f").toFuture();
			try (RawClient peer = new RawClient(server.accept())) {
				upgrade(peer);
				// The dialect, and the call.
				skipFrame(peer);
				skipFrame(peer);
				send(peer, HEX.parseHex(frames.replace(" ", "")), result);
				return Mono.fromFuture(result).block(Duration.ofSeconds(30));
			}
		}
	}

	private static void upgrade(RawClient peer) throws Exception {
		String key = "";
		for (String line = readLine(peer); !line.isEmpty(); line = readLine(peer)) {
			key = line.toLowerCase(Locale.ROOT).startsWith("sec-websocket-key") ? line.substring(line.indexOf(' ') + 1)
					: key;
		}
		byte[] proof = MessageDigest.getInstance("SHA-1")
			.digest((key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11").getBytes(StandardCharsets.US_ASCII));
		peer.write(
				("HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: "
						+ Base64.getEncoder().encodeToString(proof) + "\r\n\r\n")
					.getBytes(StandardCharsets.US_ASCII));
	}

	private static String readLine(RawClient peer) throws IOException {
		StringBuilder text = new StringBuilder();
		for (int next = peer.in.readUnsignedByte(); next != '\n'; next = peer.in.readUnsignedByte()) {
			text.append((char) next);
		}
		return text.toString().strip();
	}

	private static void skipFrame(RawClient peer) throws IOException {
		peer.in.skipNBytes((peer.in.readShort() & 0x7F) + 4L);
	}

	private static void send(RawClient peer, byte[] frames, CompletableFuture<Term> result) {
		try {
			for (byte next : frames) {
				peer.write(new byte[] { next });
			}
		}
		catch (IOException ex) {
			await().until(result::isCompletedExceptionally);
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "820c" + REPLY, "827e000c" + REPLY, "827f000000000000000c" + REPLY,
			"0203836802 890548656c6c6f 0000 8a00 8009 77057265706c796107", "8110 67326743647756795a5842736557 4548",
			"0102 6732 800e 6743647756795a5842736557 4548" })
	void readsEachFormOfAMessage(String frames) throws Exception {
		assertThat(call(frames)).isEqualTo(integer(7));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			818537fa213d7f9f4d5158 | a masked WebSocket frame
			827f8000000000000000   | one of negative length
			827f0000000100000000   | declares 4294967296 bytes
			c20183                 | an invalid WebSocket frame
			0900                   | an invalid WebSocket frame
			897e0100               | an invalid WebSocket frame
			800183                 | fragments out of order
			020183 820183          | fragments out of order
			880203e8               | closed the connection
			""")
	void endsTheConnectionAt(String frames, String cause) {
		assertThatExceptionOfType(BertConnectionException.class).isThrownBy(() -> call(frames))
			.withMessageContaining(cause);
	}

}
