package io.bertgateway.app;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import io.bertgateway.testing.Docs;
import io.bertgateway.testing.Peer;
import io.bertgateway.testing.ServerProcess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** Runs each example of the page on calling, in its own language, against the demo. */
class CallingTests {

	private static final int EPMD_PORT = ServerProcess.freePort();

	private static RunningGateway demo;

	@BeforeAll
	static void start() {
		demo = RunningGateway.demo("bert.gateway.node.name=demo@127.0.0.1", "bert.gateway.node.cookie=demo-cookie",
				"bert.gateway.node.epmd-port=" + EPMD_PORT);
	}

	@AfterAll
	static void stop() {
		demo.close();
	}

	@Test
	void elixir() {
		ProcessBuilder elixir = Peer.ELIXIR.command("--name", "me@127.0.0.1", "--cookie", "demo-cookie", "--erl",
				"-start_epmd false -dist_listen false", "-e", example("elixir"));
		elixir.environment().put("ERL_EPMD_PORT", String.valueOf(EPMD_PORT));
		assertThat(Peer.run(elixir)).isEqualTo("11\n");
	}

	@Test
	void erlang() {
		assertThat(Peer.ERL.run("-noshell", "-eval", example("erlang"), "-s", "init", "stop")).isEqualTo("11\n");
	}

	@Test
	void ruby() {
		assertThat(Peer.RUBY.run("-e", example("ruby"))).endsWith("11\n");
	}

	@Test
	void python() {
		assertThat(runWithBert(Peer.PYTHON.command("-c", example("python")))).isEqualTo("11\n");
	}

	@Test
	void typeScript() {
		String client = Docs.root().resolve("src/bert-js/src/main/js/bert.js").toUri().toString();
		assertThat(Peer.NODE.run("--experimental-websocket", "--no-warnings", "--input-type=module", "--eval",
				example("ts").replace("'bert-gateway'", "'" + client + "'")))
			.isEqualTo("11\n");
	}

	@Test
	void java(@TempDir Path folder) throws IOException {
		Path source = Files.writeString(folder.resolve("Main.java"), """
				import io.bertgateway.core.Term;
				import io.bertgateway.rpc.client.BertClient;
				class Main { public static void main(String[] arguments) { %s } }""".formatted(example("java")));
		assertThat(Peer
			.run(new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
					"-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path"), source.toString()))
			.lines()).contains("11");
	}

	@Test
	void curl() {
		Peer.CURL.require();
		assertThat(
				runWithBert(new ProcessBuilder("sh", "-c", onDemosPorts(Docs.block("docs/calling.md", "sh", "curl")))))
			.isEqualToIgnoringWhitespace("{reply, 11}");
	}

	private static String example(String language) {
		return onDemosPorts(Docs.block("docs/calling.md", language, "CalcPrivate"));
	}

	private static String onDemosPorts(String code) {
		return code.replaceAll("\\b9484\\b", String.valueOf(demo.tcpPort()))
			.replace("localhost:8080", "localhost:" + demo.httpPort());
	}

	private static String runWithBert(ProcessBuilder command) {
		Path cli = Docs.root().resolve("src/bert-cli");
		assumeTrue(System.getenv("CI") != null || Files.exists(cli.resolve("target/bert.jar")),
				"Needs the bert command, which this build has not packaged");
		command.environment().put("PATH", cli.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
		command.environment().put("no_proxy", "localhost");
		return Peer.run(command);
	}

}
