package io.bertgateway.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A program that listens on a port of the loopback address while a test runs.
 */
public final class ServerProcess implements AutoCloseable {

	private static final Duration PATIENCE = Duration.ofMinutes(2);

	private static final Set<Integer> portsGiven = ConcurrentHashMap.newKeySet();

	private final Process process;

	private final Path log;

	/** Starts a command, and adds what it prints to a file. */
	public ServerProcess(ProcessBuilder command, Path log) throws IOException {
		this.log = log;
		this.process = command.redirectErrorStream(true)
			.redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
			.start();
	}

	/** Starts a Redis server that stores nothing, and waits for it. */
	public static ServerProcess redis(int port, Path folder, String... options)
			throws IOException, InterruptedException {
		ProcessBuilder command = Peer.REDIS.command("--bind", "127.0.0.1", "--port", port, "--save", "", "--dir",
				folder);
		command.command().addAll(List.of(options));
		return new ServerProcess(command, folder.resolve("redis.log")).awaitPort(port);
	}

	/** Returns a port that is free now and has not been returned before. */
	public static int freePort() {
		try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
			return portsGiven.add(socket.getLocalPort()) ? socket.getLocalPort() : freePort();
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	/** Waits until a port accepts connections. */
	public ServerProcess awaitPort(int port) throws IOException, InterruptedException {
		Instant deadline = Instant.now().plus(PATIENCE);
		while (true) {
			try {
				new Socket(InetAddress.getLoopbackAddress(), port).close();
				return this;
			}
			catch (ConnectException ex) {
				if (this.process.waitFor(50, TimeUnit.MILLISECONDS) || Instant.now().isAfter(deadline)) {
					close();
					throw new AssertionError("Port " + port + " did not open:\n" + output(), ex);
				}
			}
		}
	}

	public long pid() {
		return this.process.pid();
	}

	public String output() throws IOException {
		return Files.readString(this.log);
	}

	/** Sends SIGTERM, and waits for the end. */
	public void stop() throws InterruptedException {
		this.process.destroy();
		assertThat(this.process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).as("ended after SIGTERM").isTrue();
	}

	/** Sends SIGKILL, and waits for the end. */
	@Override
	public void close() {
		this.process.destroyForcibly().onExit().join();
	}

}
