package io.bertgateway.rpc.node;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.UnaryOperator;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.rpc.testing.ErlangNode;
import io.bertgateway.testing.Peer;
import io.bertgateway.testing.ServerProcess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

/** How other nodes find the gateway, as OTP's own {@code epmd} command sees it. */
class EpmdTests {

	private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

	private final int port = ServerProcess.freePort();

	private String names() {
		return Peer.EPMD.run("-port", this.port, "-names");
	}

	private void awaitName(String name) {
		await().atMost(Duration.ofMinutes(1))
			.ignoreExceptionsInstanceOf(AssertionError.class)
			.until(() -> names().contains("name " + name + " at port"));
	}

	private Process startEpmd() throws IOException {
		Process epmd = Peer.EPMD.command("-port", this.port, "-address", "127.0.0.1").start();
		await().atMost(Duration.ofMinutes(1)).ignoreExceptions().until(() -> names().contains("up and running"));
		return epmd;
	}

	@Test
	void registersWithARunningEpmdAndAgainAfterItsRestart() throws IOException {
		Process epmd = startEpmd();
		try (GatewayNode node = new GatewayNode("shop@127.0.0.1", this.port)) {
			assertThat(names()).contains("name shop at port " + node.listener.port());
			assertThatIllegalStateException().isThrownBy(() -> new GatewayNode("shop@localhost", this.port).close())
				.withMessageContaining("another node on this host has the name shop");
			epmd.destroyForcibly().onExit().join();
			epmd = startEpmd();
			awaitName("shop");
			assertThat(epmd.isAlive()).isTrue();
			node.listener.stop();
			await().until(() -> !names().contains("shop"));
		}
		finally {
			epmd.destroyForcibly();
		}
	}

	@Test
	void servesLaterNodesAndHandsOverToAnotherGateway() {
		GatewayNode first = new GatewayNode("first@127.0.0.1", this.port);
		try (first; GatewayNode second = new GatewayNode("second@127.0.0.1", this.port)) {
			try (ErlangNode later = ErlangNode.erlang(Peer.ERL, "later@127.0.0.1", this.port)) {
				assertThat(later
					.eval("{ok, Names} = net_adm:names(\"127.0.0.1\"), lists:sort([Name || {Name, _} <- Names])"))
					.hasToString("[\"first\",\"later\",\"second\"]");
			}
			await().until(() -> !names().contains("later"));
			assertThatIllegalStateException().isThrownBy(() -> new GatewayNode("first@localhost", this.port).close());
			first.close();
			awaitName("second");
			assertThat(names()).contains("second at port " + second.listener.port()).doesNotContain("first");
		}
	}

	@Test
	void aFixedPortDoesWithoutEpmd() throws IOException {
		try (ServerSocket squatter = new ServerSocket(this.port, 50, LOOPBACK)) {
			Thread closer = new Thread(() -> {
				try {
					while (true) {
						squatter.accept().close();
					}
				}
				catch (IOException ex) {
					// The test is over.
				}
			});
			closer.start();
			assertThatExceptionOfType(UncheckedIOException.class)
				.isThrownBy(() -> new GatewayNode("shop@127.0.0.1", this.port).close())
				.withMessageContaining("is not EPMD");
			try (GatewayNode fixed = new GatewayNode("shop@127.0.0.1", this.port, UnaryOperator.identity(),
					(listener) -> listener.port(ServerProcess.freePort()))) {
				assertThat(fixed.listener.isRunning()).isTrue();
			}
		}
	}

	/**
	 * Nothing, a kill, a stop, a short registration, a name with a line break, too much.
	 */
	@ParameterizedTest
	@ValueSource(strings = { "0000", "00016b", "00057373686f70", "0003780001",
			"000f7800014d0000060006000261" + "0a0000", "ffff" })
	void closesAtWhatItDoesNotServe(String request) throws IOException {
		try (GatewayNode node = new GatewayNode("shop@127.0.0.1", this.port);
				Socket socket = new Socket(LOOPBACK, this.port)) {
			socket.getOutputStream().write(HexFormat.of().parseHex(request));
			assertThat(socket.getInputStream().readAllBytes()).isEmpty();
			assertThat(names()).endsWith("data:\nname shop at port " + node.listener.port() + "\n");
		}
	}

	@Test
	void silentConnectionsMakeRoomForOthers() throws IOException {
		List<Socket> silent = new ArrayList<>();
		try (GatewayNode node = new GatewayNode("shop@127.0.0.1", this.port)) {
			for (int i = 0; i < 300; i++) {
				silent.add(new Socket(LOOPBACK, this.port));
			}
			silent.get(0).setSoTimeout(8000);
			assertThat(silent.get(0).getInputStream().read()).isEqualTo(-1);
			assertThat(names()).contains("name shop at port " + node.listener.port());
		}
		finally {
			for (Socket socket : silent) {
				socket.close();
			}
		}
	}

}
