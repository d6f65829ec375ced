package io.bertgateway.app;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** The demo in a JVM of its own, for tests that depend on the size of its heap. */
final class GatewayProcess implements AutoCloseable {

	private static final Pattern TCP_PORT = Pattern.compile("listening on tcp://127.0.0.1:(\\d+)");

	private static final Pattern HTTP_PORT = Pattern.compile("Netty started on port (\\d+)");

	final Process process;

	final int tcpPort;

	final int httpPort;

	private final Path log = Files.createTempFile("gateway", ".log");

	GatewayProcess(String heap, String... arguments) throws IOException {
		List<String> command = new ArrayList<>(
				List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-Xmx" + heap,
						"-XX:TieredStopAtLevel=1", "-XX:+ExitOnOutOfMemoryError", "-cp",
						System.getProperty("java.class.path"), GatewayApplication.class.getName(),
						"--spring.profiles.active=demo,streams", "--server.port=0", "--bert.gateway.tcp.port=0"));
		command.addAll(List.of(arguments));
		this.process = new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(this.log.toFile()).start();
		try {
			await().atMost(Duration.ofMinutes(2))
				.until(() -> log().contains("Started GatewayApplication") || !this.process.isAlive());
			this.tcpPort = port(TCP_PORT);
			this.httpPort = port(HTTP_PORT);
		}
		catch (RuntimeException | AssertionError ex) {
			close();
			throw ex;
		}
	}

	private int port(Pattern pattern) throws IOException {
		Matcher matcher = pattern.matcher(log());
		assertThat(matcher.find()).as(log()).isTrue();
		return Integer.parseInt(matcher.group(1));
	}

	String log() throws IOException {
		return Files.readString(this.log, StandardCharsets.ISO_8859_1);
	}

	@Override
	public void close() throws IOException {
		this.process.destroyForcibly().onExit().join();
		Files.delete(this.log);
	}

}
