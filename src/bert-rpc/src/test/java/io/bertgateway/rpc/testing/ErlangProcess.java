package io.bertgateway.rpc.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

import io.bertgateway.testing.Docs;
import io.bertgateway.testing.Peer;
import io.bertgateway.testing.ServerProcess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** An Erlang VM or an EPMD that a test starts on loopback. */
public final class ErlangProcess implements AutoCloseable {

	private final Process process;

	private final int port;

	private ErlangProcess(Process process, int port) {
		this.process = process;
		this.port = port;
	}

	/** Starts the BERT-RPC server {@code upstream.escript}, on any port if it is 0. */
	public static ErlangProcess server(String habit, int port) {
		return start(
				Peer.ESCRIPT.command(Docs.root().resolve("src/bert-rpc/src/test/peers/upstream.escript"), habit, port));
	}

	/** Starts an EPMD on a port of its own. */
	public static ErlangProcess epmd() {
		int port = ServerProcess.freePort();
		ErlangProcess epmd = new ErlangProcess(launch(Peer.EPMD.command("-port", port, "-address", "127.0.0.1")), port);
		await().atMost(Duration.ofSeconds(30)).ignoreExceptions().until(() -> {
			try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
				return socket.isConnected();
			}
		});
		return epmd;
	}

	/** Starts an Erlang node with a name such as {@code shop@127.0.0.1}. */
	public ErlangProcess erlangNode(String name, String cookie, Object... flags) {
		List<Object> arguments = new ArrayList<>(List.of(name.contains(".") ? "-name" : "-sname", name, "-setcookie",
				cookie, "-noshell", "-eval",
				"[Name, _] = string:split(atom_to_list(node()), \"@\"), {port, Port, _} = erl_epmd:port_please(Name, {127,0,0,1}),"
						+ "io:format(\"~b~n\", [Port]), io:get_line(\"\"), halt()."));
		arguments.addAll(List.of(flags));
		return node(Peer.ERL.command(arguments.toArray()));
	}

	/** Starts an Elixir node that has evaluated the code. */
	public ErlangProcess elixirNode(String name, String cookie, String code) {
		return node(Peer.ELIXIR.command("--name", name, "--cookie", cookie, "-e", code, "-e",
				"{:port, port, _} = :erl_epmd.port_please('" + name.substring(0, name.indexOf('@'))
						+ "', {127,0,0,1}); IO.puts(port); IO.gets(\"\")"));
	}

	private ErlangProcess node(ProcessBuilder command) {
		command.environment().put("ERL_EPMD_PORT", String.valueOf(this.port));
		command.environment()
			.merge("ERL_FLAGS", " -start_epmd false -kernel inet_dist_use_interface {127,0,0,1}", String::concat);
		return start(command);
	}

	private static ErlangProcess start(ProcessBuilder command) {
		Process process = launch(command);
		CompletableFuture<Integer> port = new CompletableFuture<>();
		Thread reader = new Thread(() -> {
			StringBuilder output = new StringBuilder();
			try (Stream<String> lines = process.inputReader(StandardCharsets.UTF_8).lines()) {
				lines.filter((line) -> !(line.matches("\\d+") && port.complete(Integer.valueOf(line))))
					.forEach((line) -> output.append(line).append('\n'));
			}
			catch (UncheckedIOException ex) {
				output.append(ex);
			}
			port.completeExceptionally(new AssertionError("The VM ended:\n" + output));
		});
		reader.setDaemon(true);
		reader.start();
		try {
			return new ErlangProcess(process, port.orTimeout(120, TimeUnit.SECONDS).join());
		}
		catch (RuntimeException ex) {
			process.destroyForcibly();
			throw ex;
		}
	}

	private static Process launch(ProcessBuilder command) {
		try {
			return command.redirectErrorStream(true).start();
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	public int port() {
		return this.port;
	}

	public String address() {
		return "tcp://127.0.0.1:" + this.port;
	}

	/** Stops the process. Its kernel goes on accepting connections and a few bytes. */
	public void freeze() {
		signal("STOP");
	}

	public void thaw() {
		signal("CONT");
	}

	private void signal(String name) {
		Process kill = launch(new ProcessBuilder("sh", "-c", "kill -" + name + " " + this.process.pid()));
		assertThat(kill.onExit().join().exitValue()).isZero();
	}

	/** Kills the process and waits for its end. */
	@Override
	public void close() {
		this.process.destroyForcibly().onExit().join();
	}

}
