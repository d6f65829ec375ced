package io.bertgateway.rpc.node;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HexFormat;
import java.util.function.UnaryOperator;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.testing.ServerProcess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

/** What no healthy node sends, and what no listener may be built with. */
class NodeListenerTests {

	private static final String ALL_FLAGS = "4e" + "fffffffdffffffff" + "00000005";

	@ParameterizedTest
	@CsvSource({ "silence, '', ''", "half a packet, 00124e, ''", "a long packet, 0801, ''",
			"an old handshake, 000a6e000500000000614062, ''", "no host, 0010" + ALL_FLAGS + "000161, ''",
			"a line break in the name, 0013" + ALL_FLAGS + "0004610a4062, ''",
			"no spawn requests, 00124e0000000000000000000000050003614062, snot_allowed",
			"no reply, 0012" + ALL_FLAGS + "0003614062, sok",
			"a short reply, 0012" + ALL_FLAGS + "0003614062000172, sok" })
	void endsAHandshakeThatIsMalformedOrSlow(String name, String bytes, String status) throws IOException {
		try (GatewayNode node = new GatewayNode("shop@127.0.0.1", ServerProcess.freePort(),
				(limits) -> limits.messageTimeout(Duration.ofSeconds(1)), UnaryOperator.identity());
				Socket socket = new Socket(InetAddress.getLoopbackAddress(), node.listener.port())) {
			socket.setSoTimeout(30_000);
			socket.getOutputStream().write(HexFormat.of().parseHex(bytes));
			String answer = new String(socket.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
			if (status.isEmpty()) {
				assertThat(answer).as(name).isEmpty();
			}
			else {
				assertThat(answer).as(name).startsWith("\0" + (char) status.length() + status);
			}
		}
	}

	@Test
	void namesAWrongSetting() {
		try (Gateway gateway = Gateway.builder().build()) {
			for (String name : new String[] { "shop", "@host", "shop@", "a b@host", "shop@host:9100" }) {
				assertThatIllegalArgumentException().isThrownBy(() -> gateway.node(name))
					.withMessageContaining("must be name@host");
			}
			assertThatIllegalArgumentException().isThrownBy(() -> gateway.node("a@b").build())
				.withMessageContaining("needs a cookie");
			assertThatIllegalArgumentException().isThrownBy(() -> gateway.node("a@b").cookie("ключ"))
				.withMessageContaining("Latin-1");
			assertThatIllegalArgumentException().isThrownBy(() -> gateway.node("a@b").epmdPort(0));
			assertThatIllegalArgumentException().isThrownBy(() -> gateway.node("a@b").dialect(Dialect.BERT_V2))
				.withMessageContaining("bert-v2");
			assertThat(gateway.node("shop@fdaa::2").cookie("c").build().isRunning()).isFalse();
		}
	}

}
