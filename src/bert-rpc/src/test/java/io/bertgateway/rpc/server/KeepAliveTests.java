package io.bertgateway.rpc.server;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

import io.bertgateway.rpc.testing.RawClient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

@EnabledOnOs(value = OS.LINUX, disabledReason = "It reads the kernel's table of sockets")
class KeepAliveTests {

	@Test
	void aQuietConnectionIsProbedWithinAMinute() throws IOException {
		try (TestGateway server = new TestGateway()) {
			RawClient client = server.connect().send("{call,t,ping,[]}").expect("{reply,pong}");
			await().untilAsserted(() -> {
				// The kind of timer, of which 2 is keep-alive, and hundredths of a
				// second.
				String[] timer = gatewaysEndOf(client)[5].split(":", 2);
				assertThat(timer[0]).isEqualTo("02");
				assertThat(Long.parseLong(timer[1], 16)).isBetween(4000L, 6000L);
			});
		}
	}

	private static String[] gatewaysEndOf(RawClient client) throws IOException {
		List<String> sockets = new ArrayList<>(Files.readAllLines(Path.of("/proc/net/tcp")));
		if (Files.exists(Path.of("/proc/net/tcp6"))) {
			sockets.addAll(Files.readAllLines(Path.of("/proc/net/tcp6")));
		}
		String ends = ".*:%04X \\w+:%04X .*".formatted(client.socket.getPort(), client.socket.getLocalPort());
		return sockets.stream().filter((line) -> line.matches(ends)).findFirst().orElseThrow().strip().split(" +", -1);
	}

}
