package io.bertgateway.cli;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import io.bertgateway.testing.Docs;
import io.bertgateway.testing.Peer;

import static io.bertgateway.testing.Erlang.bytes;
import static org.assertj.core.api.Assertions.assertThat;

/** Runs the packaged jar through its launcher, as a user does. */
class BertIT {

	private static final Pattern EXAMPLE = Pattern.compile("^\\$ (.*)\n((?:(?!\\$ ).*\n)*)", Pattern.MULTILINE);

	@TempDir
	Path folder;

	@BeforeEach
	void installTheLauncher() throws IOException {
		Files.createSymbolicLink(Files.createDirectory(this.folder.resolve("bin")).resolve("bert"),
				Path.of("bin/bert").toAbsolutePath());
	}

	@Test
	void theExamplesOfTheManualGiveWhatTheyShow() {
		List<MatchResult> examples = EXAMPLE.matcher(String.join("", Docs.blocks("docs/cli.md", "console")))
			.results()
			.toList();
		assertThat(examples).isNotEmpty();
		try (DemoGateway gateway = new DemoGateway()) {
			for (MatchResult example : examples) {
				String command = example.group(1).replace("tcp://localhost:9484", gateway.address());
				assertThat(shell(command + "; true")).as(command).isEqualTo(example.group(2));
			}
		}
	}

	@Test
	void printsTheFilesOfAnErlangVm() {
		Path script = Docs.root().resolve("src/bert-core/src/test/peers/files.escript");
		Peer.ESCRIPT.run(script, "write", this.folder);
		String terms = "\"first\"\n\"" + "a".repeat(65521) + "\"\n\"" + "b".repeat(65522)
				+ "\"\n{\"last\":[1.5,\"x\"]}\n";
		assertThat(shell("bert -j plain compressed berp bert2 closed open")).isEqualTo(terms.repeat(6));
		assertThat(shell("bert wrap wrap.idx")).endsWith("44\n45\n").isEqualTo(shell("bert wrap-terms").repeat(2));
	}

	@Test
	void printsATermLargerThanItsHeapAndEndsQuietlyAtAClosedPipe() {
		Peer.ESCRIPT.run(Docs.root().resolve("src/bert-benchmarks/cli.escript"), "write", this.folder.resolve("large"),
				30_000_000);
		assertThat(shell("BERT_JAVA_OPTS=-Xmx16m bert large | tail -n 1")).isEqualTo("]\n");
		assertThat(shell("bert large | head -n 1")).isEqualTo("[\n");
		assertThat(shell("BERT_JAVA_OPTS=-Xmx16m bert query . large; echo $?"))
			.matches("bert: large: Out of memory.*\n1\n");
	}

	@Test
	void followsALivePipe() throws IOException {
		Process process = command("exec bert").start();
		try (BufferedReader lines = process.inputReader(StandardCharsets.UTF_8)) {
			process.getOutputStream().write(bytes(131, 97, 7));
			process.getOutputStream().flush();
			assertThat(CompletableFuture.supplyAsync(() -> lines.lines().findFirst()))
				.succeedsWithin(Duration.ofSeconds(60))
				.isEqualTo(Optional.of("7"));
			process.getOutputStream().close();
		}
		finally {
			process.destroyForcibly();
		}
	}

	@Test
	void knowsItsVersionAndReadsUtf8InTheCLocale() throws IOException {
		assertThat(shell("bert --version")).matches("bert \\d+\\.\\d+\\.\\d+.*\n");
		Files.writeString(this.folder.resolve("path"), ".é");
		Files.writeString(this.folder.resolve("term"), "#{é => 1}");
		assertThat(shell("bert encode term | LC_ALL=C bert query \"$(cat path)\"")).isEqualTo("1\n");
	}

	@Test
	void printingLoadsNeitherPicocliNorNetty() {
		String classes = shell("echo 836a | BERT_JAVA_OPTS=-verbose:class bert");
		assertThat(classes).contains("ErlangPrinter")
			.doesNotContain(" picocli.", " io.netty.", " org.springframework.");
	}

	private String shell(String line) {
		return Peer.run(command(line));
	}

	private ProcessBuilder command(String line) {
		ProcessBuilder command = new ProcessBuilder("bash", "-o", "pipefail", "-c", line)
			.directory(this.folder.toFile());
		command.environment()
			.keySet()
			.removeAll(List.of("BERT_TOKEN", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
		command.environment().put("JAVA_HOME", System.getProperty("java.home"));
		command.environment().put("PATH", this.folder.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
		return command;
	}

	@Test
	void keepsTheFileBehindADescriptor() {
		assertThat(shell("echo before > kept; echo 1 | bert encode --to hex -o /dev/stdout >> kept; cat kept"))
			.isEqualTo("before\n836101\n");
	}

}
