package io.bertgateway.app.ernie;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringApplication;

import io.bertgateway.app.GatewayApplication;
import io.bertgateway.app.RunningGateway;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.testing.Docs;
import io.bertgateway.testing.Peer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

class ErnieFlagsTests {

	private static final String PAGE = "docs/moving-from-ernie.md";

	@TempDir
	Path folder;

	private static String[] apply(String arguments) {
		return ErnieFlags.apply(new SpringApplication(GatewayApplication.class), arguments.split(" ", -1));
	}

	@Test
	void everySpellingOfAFlagBecomesAProperty() {
		assertThat(apply("-c a.cfg --port=1 --debug -l4 --access-log b.log --server.port=2")).containsExactly("--debug",
				"--server.port=2", "--bert.gateway.ernie.config=a.cfg", "--bert.gateway.tcp.port=1",
				"--logging.level.root=info", "--logging.level.io.bertgateway=debug",
				"--bert.gateway.access-log.file=b.log");
	}

	@ParameterizedTest
	@CsvSource({ "-d,service manager", "--detached,service manager", "-c,-c needs a value", "-p http,-p takes a number",
			"-l 5,from 0 to 4", "--sname x,Erlang VM", "reload-handlers,reload_handlers()" })
	void aFlagThatCannotWorkSaysWhatToDo(String arguments, String message) {
		assertThatIllegalArgumentException().isThrownBy(() -> apply(arguments)).withMessageContaining(message);
	}

	@Test
	void theManualsCommandLineReplacesErnie() throws Exception {
		copyWorker();
		Files.writeString(this.folder.resolve("ernie.cfg"), Docs.block(PAGE, "erlang", "external"));
		List<String> command = new ArrayList<>(
				List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-XX:TieredStopAtLevel=1",
						GatewayApplication.class.getName()));
		command.addAll(List.of(Docs.block(PAGE, "sh", "-c ernie.cfg")
			.strip()
			.replaceFirst(".*\\.jar ", "")
			.replace("8000", "0")
			.split(" ", -1)));
		command
			.addAll(List.of("--server.port=0", "--server.address=127.0.0.1", "--bert.gateway.tcp.address=127.0.0.1"));
		Path output = this.folder.resolve("output");
		ProcessBuilder builder = new ProcessBuilder(command).directory(this.folder.toFile())
			.redirectErrorStream(true)
			.redirectOutput(output.toFile());
		builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
		Process gateway = builder.start();
		try {
			await().atMost(Duration.ofMinutes(2))
				.until(() -> Files.readString(output).contains("Started GatewayApplication") || !gateway.isAlive());
			assertThat(output).content().contains("anyone who reaches the TCP port may call [shop]");
			assertThat(this.folder.resolve("ernie.pid")).hasContent(String.valueOf(gateway.pid()));
			int port = Integer.parseInt(Files.readString(output).replaceFirst("(?s).*tcp://127.0.0.1:(\\d+).*", "$1"));
			try (RawClient client = RawClient.tcp(port)) {
				client.send("{call,shop,add,[1,2]}").expect("{reply,3}");
				client.send("{call,'__admin__',halt,[]}").expectError("protocol 401");
			}
			gateway.destroy();
			assertThat(gateway.waitFor(60, TimeUnit.SECONDS)).isTrue();
			assertThat(this.folder.resolve("access.log")).content().contains("ext high - {call,shop,add,[1,2]}");
		}
		finally {
			gateway.destroyForcibly();
		}
	}

	@Test
	void theManualsConfigurationWorks() throws IOException {
		copyWorker();
		Path yaml = Files.writeString(this.folder.resolve("gateway.yml"),
				Docs.block("docs/workers.md", "yaml", "command"));
		try (RunningGateway gateway = RunningGateway.start("spring.config.additional-location=file:" + yaml,
				"ADMIN_TOKEN=an-operators-secret", "bert.gateway.workers.directory=" + this.folder);
				RawClient client = RawClient.tcp(gateway.tcpPort())) {
			client.send("{call,shop,add,[1,2]}").expect("{reply,3}");
			client.send("{call,shop,echo,[1]}").expectError("server 2");
			client.send("{call,'Auth',auth,[<<\"an-operators-secret\">>]}", "{call,'__admin__',reload_handlers,[]}")
				.expect("{reply,ok}", "{reply,<<\"Handlers reloaded.\">>}");
		}
	}

	private void copyWorker() throws IOException {
		Peer.RUBY.require();
		Files.copy(Docs.root().resolve("src/bert-rpc/src/test/peers/worker.rb"), this.folder.resolve("shop.rb"));
	}

}
