package io.bertgateway.autoconfigure.gateway;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Principal;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.security.oauth2.jwt.JwtTypeValidator;
import reactor.core.publisher.Mono;

import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertInterceptor;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.testing.ErlangNode;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.spring.annotation.BertCache;
import io.bertgateway.spring.annotation.BertExceptionHandler;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.spring.security.BertAuthenticator;
import io.bertgateway.spring.security.BertGrant;
import io.bertgateway.testing.Docs;
import io.bertgateway.testing.Peer;
import io.bertgateway.testing.ServerProcess;

import static org.assertj.core.api.Assertions.assertThat;

/** The examples of the README and of the pages on modules and security. */
class ManualTests {

	@TempDir
	Path folder;

	@Test
	void holdsEveryExample() {
		Docs.assertJavaBlocksStandIn("README.md", Calculator.class);
		Docs.assertJavaBlocksStandIn("docs/modules.md", ManualTests.class, ControllerHabitsTests.class);
		Docs.assertJavaBlocksStandIn("docs/security.md", ManualTests.class, WebRoutesTests.class);
	}

	@Test
	void theKotlinSampleHoldsItsPagesExamples() {
		Path sample = Path.of("src/it/kotlin/src/main/kotlin/com/example");
		assertThat(sample.resolve("library/Desk.kt")).content()
			.contains(Docs.block("docs/kotlin.md", "kotlin", "@BertModule"));
		assertThat(sample.resolve("reader/DeskClient.kt")).content()
			.contains(Docs.block("docs/kotlin.md", "kotlin", "@BertExchange"));
	}

	@Test
	void runsTheReadmesBeanFromElixirAndJavaScript() throws IOException {
		int epmdPort = ServerProcess.freePort();
		Path settings = Files.writeString(this.folder.resolve("settings.yml"),
				Docs.block("README.md", "yaml", "node:"));
		try (StartedApplication application = new StartedApplication(WebApplicationType.REACTIVE,
				List.of(Calculator.class), "spring.config.additional-location=" + settings.toUri(),
				StartedApplication.NO_WEB_SECURITY, "SHOP_COOKIE=" + ErlangNode.COOKIE,
				"bert.gateway.node.address=127.0.0.1", "bert.gateway.node.epmd-port=" + epmdPort);
				ErlangNode iex = ErlangNode.elixir(Peer.ELIXIR, "me@127.0.0.1", epmdPort)) {
			assertThat(iex.evalElixir(Docs.block("README.md", "elixir", "erpc"))).isEqualTo(Term.integer(3));
			String page = Docs.block("README.md", "js", "connect")
				.replace("/bert/bert.js", Docs.root().resolve("src/bert-js/src/main/js/bert.js").toUri().toString())
				.replace("'/bert/ws'", "'ws://127.0.0.1:" + application.httpPort() + "/bert/ws'");
			assertThat(Peer.NODE.run("--experimental-websocket", "--no-warnings", "--input-type=module", "--eval",
					page + "gateway.close();"))
				.isEqualTo("3\n");
		}
	}

	@Test
	void runsTheModulesAndTheAuthenticator() throws IOException {
		try (StartedApplication application = start("docs/modules.md", "Clock", Orders.class, Calculator.class,
				Wiring.class)) {
			RawClient client = application.tcp()
				.send("{call,'Clock',millis,[]}", "{call,'Auth',auth,[<<\"key\">>]}", "{call,'Calc',sum,[1,2]}")
				.expect("{reply,0}", "{reply,ok}", "{reply,3}");
			client.send("{call,'Auth',auth,[orders]}", "{call,'Orders',place,[#{sku => pen,unit_count => 2}]}")
				.expect("{reply,ok}", "{reply,#{sku => <<\"pen for ada\">>,unit_count => 2}}");
			client.send("{call,'Orders',place,[#{sku => pen,unit_count => 0}]}").expectError("server 422");
			client.send("{call,'Orders',in_stock,[pen]}").expectError("user 404");
		}
	}

	private StartedApplication start(String page, String text, Class<?>... beans) throws IOException {
		Path settings = Files.writeString(this.folder.resolve("settings.yml"), Docs.block(page, "yaml", text));
		return new StartedApplication(WebApplicationType.NONE, List.of(beans),
				"spring.config.additional-location=" + settings.toUri(), "REPORTS_TOKEN=s3cret", "partner.key=key");
	}

	@Test
	void runsWithoutSpring() throws IOException {
		RpcFunction ping = (call) -> Mono.just(BertResult.of(Term.atom("pong")));
		try (Gateway gateway = Gateway.builder()
			.module("health", (name, arity) -> name.equals("ping") && arity == 0 ? ping : null)
			.publicModules("health")
			.build()) {
			int port = gateway.listener().address(InetAddress.getLoopbackAddress()).port(0).build().start().port();
			serveUntilDone(port);
		}
	}

	private static void serveUntilDone(int port) throws IOException {
		try (RawClient client = RawClient.tcp(port)) {
			client.send("{call,health,ping,[]}").expect("{reply,pong}");
		}
	}

	@BertModule("Orders")
	static class Orders {

		@BertFunction
		Order place(@Valid Order order, Principal caller) {
			return new Order(order.sku() + " for " + caller.getName(), order.unitCount());
		}

		@BertFunction
		@BertCache(seconds = 60)
		Mono<Integer> inStock(String sku) {
			return Mono.error(new NoSuchElementException(sku));
		}

		@BertExceptionHandler
		BertError unknown(NoSuchElementException exception) {
			return BertError.user(404, "UnknownSku", exception.getMessage());
		}

	}

	record Order(@NotBlank String sku, @Min(1) int unitCount) {
	}

	static class AccessTokens {

		@Bean
		JwtTypeValidator accessTokens() {
			return new JwtTypeValidator("at+jwt", "application/at+jwt");
		}

	}

	static class Wiring {

		@Bean
		Clock clock() {
			return Clock.fixed(Instant.EPOCH, ZoneOffset.UTC);
		}

		@Bean
		BertAuthenticator partners(@Value("${partner.key}") String key) {
			Map<String, String> partnersByKey = Map.of(key, "shop");
			return (modules, authData, token) -> Optional.of(token)
				.filter((term) -> term instanceof BinaryTerm binary && binary.isText())
				.map((term) -> partnersByKey.get(term.asBinary().text()))
				.map((partner) -> BertGrant.to(partner).modules("Calc").authData(partner));
		}

		@Bean
		BertAuthenticator staff() {
			return (modules, authData, token) -> Optional.of(BertGrant.to("ada").modules("Orders"))
				.filter((grant) -> token.isAtom("orders"));
		}

		@Bean
		BertInterceptor readOnlyMode() {
			return (call, chain) -> call.kind() == BertCall.Kind.CAST
					? Mono.error(new BertServerException(503, "Casts are paused")) : chain.next(call);
		}

	}

}
