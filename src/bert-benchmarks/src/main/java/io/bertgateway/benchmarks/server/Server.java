package io.bertgateway.benchmarks.server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

import io.bertgateway.benchmarks.report.Programs;

/** A server in a process of its own, on a free port of loopback. */
public final class Server implements AutoCloseable {

	private static final Duration START_TIMEOUT = Duration.ofSeconds(90);

	private final Process process;

	private final int port;

	/** Starts a server, and waits until it accepts connections. */
	public Server(List<String> command, int port, Path log) throws IOException, InterruptedException {
		this.port = port;
		this.process = new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
		Runtime.getRuntime().addShutdownHook(new Thread(this.process::destroyForcibly));
		long deadline = System.nanoTime() + START_TIMEOUT.toNanos();
		while (!accepts(port)) {
			if (!this.process.isAlive() || System.nanoTime() - deadline > 0) {
				this.process.destroyForcibly();
				throw new IOException("The server did not start: see " + log);
			}
			Thread.sleep(100);
		}
	}

	public static int freePort() throws IOException {
		try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
			return socket.getLocalPort();
		}
	}

	private static boolean accepts(int port) {
		try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
			return socket.isConnected();
		}
		catch (IOException ex) {
			return false;
		}
	}

	public int port() {
		return this.port;
	}

	/** Returns the bytes that a JVM's heap holds after a full collection. */
	long liveHeap() throws IOException, InterruptedException {
		String histogram = Programs.run(Programs.ofJdk("jcmd"), Long.toString(this.process.pid()), "GC.class_histogram")
			.strip();
		return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1));
	}

	@Override
	public void close() {
		this.process.destroy();
		this.process.onExit().completeOnTimeout(this.process, 20, TimeUnit.SECONDS).join().destroyForcibly();
	}

}
