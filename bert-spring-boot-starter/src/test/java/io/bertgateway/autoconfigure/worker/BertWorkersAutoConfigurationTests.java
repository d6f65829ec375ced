package io.bertgateway.autoconfigure.worker;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;

import io.bertgateway.autoconfigure.gateway.BertGatewayAutoConfiguration;
import io.bertgateway.autoconfigure.gateway.BertGatewayServer;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.server.ModuleDescription;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.worker.AccessLog;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.testing.Docs;
import io.bertgateway.testing.Peer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class BertWorkersAutoConfigurationTests {

	private final ApplicationContextRunner runner = new ApplicationContextRunner()
		.withConfiguration(
				AutoConfigurations.of(BertGatewayAutoConfiguration.class, BertWorkersAutoConfiguration.class))
		.withPropertyValues("bert.gateway.tcp.port=0", "bert.gateway.tcp.address=127.0.0.1");

	@TempDir
	Path folder;

	private static String worker() {
		return Peer.RUBY.require() + " '" + Docs.root().resolve("src/bert-rpc/src/test/peers/worker.rb") + "'";
	}

	private static RawClient connect(ApplicationContext context) throws IOException {
		return RawClient.tcp(context.getBean(BertGatewayServer.class).getPort());
	}

	private ApplicationContextRunner withFile(String content) throws IOException {
		return this.runner.withPropertyValues(
				"bert.gateway.ernie.config=" + Files.writeString(this.folder.resolve("ernie.cfg"), content));
	}

	private ApplicationContextRunner withShadowedWorkers() throws IOException {
		return withFile("[{module,shop},{type,native},{codepaths,[]}]. [{module,shop},{type,external},{command,\""
				+ worker() + "\"},{count,2}].")
			.withBean(Shop.class);
	}

	@Test
	void addsNothingToAnApplicationWithoutWorkers() {
		this.runner.run((context) -> {
			assertThat(context.getBean(Gateway.class).modules()).map(ModuleDescription::name).containsExactly("Bert");
			assertThat(context).doesNotHaveBean(AccessLog.class);
		});
		this.runner.withPropertyValues("bert.gateway.enabled=false")
			.run((context) -> assertThat(context).doesNotHaveBean(WorkerPools.class));
	}

	@Test
	void aBeanShadowsTheWorkersOfAnErnieFile() throws IOException {
		withShadowedWorkers().withPropertyValues("bert.gateway.ernie.open-on-tcp=true").run((context) -> {
			try (RawClient client = connect(context)) {
				client.send("{call,shop,add,[0,2]}", "{call,shop,add,[1,2]}", "{call,shop,echo,[a]}")
					.expect("{reply,<<\"bean\">>}", "{reply,3}", "{reply,a}");
				client.send("{call,'__admin__',stats,[]}").expectError("protocol 401");
			}
		});
	}

	@Test
	void aGatewayThatIsStartedFromAnErnieFileWordsErrorsAsErnieDoes() throws IOException {
		withFile("[{module,shop},{type,native}].").withBean(Shop.class)
			.withPropertyValues("bert.gateway.ernie.open-on-tcp=true")
			.run((context) -> {
				try (RawClient client = connect(context)) {
					client.send("{call,nope,f,[]}", "{call,'Nope',f,[]}", "{call,shop,ad,[1,2]}",
							"{call,shop,add,[1,2]}");
					assertThat(client.expectError("server 1")).isEqualTo("No such module 'nope'");
					assertThat(client.expectError("server 1")).isEqualTo("No such module ''Nope''");
					assertThat(client.expectError("server 2")).isEqualTo("No such function 'shop:ad'");
					assertThat(client.expectError("server 2")).as("a declined call")
						.isEqualTo("No such function 'shop:add'");
				}
			});
		this.runner.withBean(Shop.class).run((context) -> {
			try (RawClient client = connect(context)) {
				assertThat(client.send("{call,nope,f,[]}").expectError("server 1")).isEqualTo("No such module nope");
			}
		});
	}

	@Test
	void theFilesModulesAreClosedUnlessOpenedAndAdminReportsInItsOrder() throws IOException {
		withShadowedWorkers().withPropertyValues("bert.gateway.public-modules=__admin__").run((context) -> {
			try (RawClient client = connect(context)) {
				client.send("{call,shop,add,[1,2]}").expectError("protocol 401");
				assertThat(client.call("{call,'__admin__',stats,[]}").asTuple().get(1).asBinary().text())
					.contains("workers.idle.shop=native\nworkers.idle.shop=2\n");
				client.send("{call,'__admin__',halt,[]}").expect("{reply,<<\"Halting.\">>}").expectClosed();
				await().atMost(Duration.ofSeconds(30)).until(() -> !context.isActive());
			}
		});
	}

	@Test
	void aCommandEntryRunsWithTheSharedSettingsAndIsLogged() {
		Path log = this.folder.resolve("access.log");
		AtomicLong pid = new AtomicLong();
		this.runner
			.withPropertyValues("bert.gateway.modules[0].name=w",
					"bert.gateway.modules[0].command=" + worker() + " stdio", "bert.gateway.workers.standard-streams=w",
					"bert.gateway.workers.directory=" + this.folder, "bert.gateway.public-modules=w",
					"bert.gateway.access-log.file=" + log)
			.run((context) -> {
				try (RawClient client = connect(context)) {
					pid.set(client.call("{call,w,pid,[]}").asTuple().get(1).asInteger().longValue());
					client.send("{cast,w,note,[<<\"notes\">>,last]}").expect("{noreply}");
				}
			});
		assertThat(ProcessHandle.of(pid.get())).isEmpty();
		assertThat(this.folder.resolve("notes")).hasContent("last ");
		assertThat(log).content().contains("ext high - {call,w,pid,[]}\n", "{cast,w,note,");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			[{module,shop},{type,native}]. | has a native entry for shop
			[{module,shop}].               | it needs {type, ...}
			% nothing                      | has no entries
			""")
	void aWrongFileStopsStartUp(String content, String problem) throws IOException {
		for (String access : List.of("ernie.open-on-tcp=false", "ernie.open-on-tcp=true", "public-modules=shop")) {
			withFile(content).withPropertyValues("bert.gateway." + access)
				.run((context) -> assertThat(context).getFailure().hasStackTraceContaining(problem));
		}
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			workers.max-queued=-1           | bert.gateway.workers.max-queued must not be negative
			workers.directory=/no/such      | bert.gateway.workers.directory /no/such does not exist
			workers.standard-streams=x      | standard-streams names x, which has no workers
			modules[0].workers=0            | workers must be at least 1
			access-log.file=/no/such/log    | bert.gateway.access-log.file cannot be opened
			ernie.config=/no/such.cfg       | /no/such.cfg does not exist
			""")
	void aWrongSettingStopsStartUp(String setting, String problem) {
		this.runner
			.withPropertyValues("bert.gateway.modules[0].name=w", "bert.gateway.modules[0].command=cat <&3",
					"bert.gateway." + setting)
			.run((context) -> assertThat(context).getFailure().hasStackTraceContaining(problem));
	}

	@BertModule("shop")
	static class Shop {

		@BertFunction
		String add(long left, long right) {
			return "bean";
		}

		@BertFunction
		boolean addPred(long left, long right) {
			return left == 0;
		}

	}

}
