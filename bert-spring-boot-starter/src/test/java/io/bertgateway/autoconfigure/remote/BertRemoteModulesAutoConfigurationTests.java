package io.bertgateway.autoconfigure.remote;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.ReactiveHealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.core.io.ByteArrayResource;
import reactor.core.publisher.Mono;

import io.bertgateway.autoconfigure.client.BertClientAutoConfiguration;
import io.bertgateway.autoconfigure.gateway.BertGatewayAutoConfiguration;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.testing.ErlangProcess;
import io.bertgateway.rpc.testing.LocalhostKey;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.spring.security.BertAuthenticator;
import io.bertgateway.spring.security.BertGrant;
import io.bertgateway.testing.Docs;
import io.bertgateway.testing.ServerProcess;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

class BertRemoteModulesAutoConfigurationTests {

	private static ErlangProcess server;

	private final ApplicationContextRunner runner = new ApplicationContextRunner()
		.withConfiguration(AutoConfigurations.of(BertGatewayAutoConfiguration.class, BertClientAutoConfiguration.class,
				BertRemoteModulesAutoConfiguration.class, SslAutoConfiguration.class))
		.withPropertyValues("bert.gateway.tcp.port=0", "bert.gateway.tcp.address=127.0.0.1");

	@BeforeAll
	static void start() {
		server = ErlangProcess.server("bertgate", 0);
	}

	@AfterAll
	static void stop() {
		if (server != null) {
			server.close();
		}
	}

	private ApplicationContextRunner configuredBy(String page, String text) throws IOException {
		var yaml = new YamlPropertySourceLoader()
			.load(page, new ByteArrayResource(Docs.block(page, "yaml", text).getBytes(StandardCharsets.UTF_8)))
			.get(0);
		return this.runner.withInitializer((context) -> context.getEnvironment().getPropertySources().addLast(yaml));
	}

	private ApplicationContextRunner withModule(String... keys) {
		return this.runner.withPropertyValues("bert.gateway.public-modules=calc", "bert.gateway.modules[0].name=calc")
			.withPropertyValues(
					Arrays.stream(keys).map((key) -> "bert.gateway.modules[0]." + key).toArray(String[]::new));
	}

	private static RawClient connect(ApplicationContext context) throws IOException {
		return RawClient.tcp(context.getBean(Gateway.class).listeners().get(0).port());
	}

	private static Health health(ApplicationContext context) {
		return context.getBean("bertUpstreamsHealthIndicator", ReactiveHealthIndicator.class).health().block();
	}

	@Test
	void forwardsToTheManualsUpstreams() throws IOException {
		String dead = "tcp://127.0.0.1:" + ServerProcess.freePort();
		configuredBy("docs/upstreams.md", "CALC_SERVERS")
			.withPropertyValues("CALC_SERVERS=" + dead + "," + server.address())
			.run((context) -> {
				try (RawClient client = connect(context)) {
					assertThat(client.call("{call, 'Calc', echo, [[a, b]]}")).isEqualTo(erl("{reply, [a, b]}"));
					client.send("{call, 'Calc', atom_count, []}").expectError("server 2");
				}
				assertThat(health(context).getStatus()).isEqualTo(Status.UP);
				assertThat(health(context).getDetails().get("Calc")).asString()
					.contains(server.address() + "=UP", "Cannot connect to " + dead);
				MeterRegistry meters = new SimpleMeterRegistry();
				context.getBean("bertUpstreamMetrics", MeterBinder.class).bindTo(meters);
				assertThat(meters.get("bert.upstream.atoms").tag("module", "Calc").gauge().value()).isEqualTo(2);
				assertThat(meters.get("bert.client.up").tags("client", "Calc", "address", dead).gauge().value())
					.isZero();
			});
	}

	@Test
	void forwardsThroughTheManualsNamedClient() throws IOException {
		configuredBy("docs/upstreams.md", "client:backend")
			.withPropertyValues("BACKEND_ADDRESS=" + server.address(), "BACKEND_TOKEN=secret")
			.run((context) -> {
				try (RawClient client = connect(context)) {
					assertThat(client.call("{call, 'Calc', private, []}")).isEqualTo(erl("{reply, welcome}"));
				}
			});
	}

	@Test
	void frontsTheManualsElixirNode() throws IOException {
		String code = "defmodule Shop.Orders do def place(sku, count), do: %{sku: sku, count: count, paid: false} end";
		try (ErlangProcess epmd = ErlangProcess.epmd();
				ErlangProcess node = epmd.elixirNode("shop@127.0.0.1", "biscuit", code)) {
			configuredBy("docs/erlang-node.md", "Orders")
				.withPropertyValues("STOREFRONT_TOKEN=front", "SHOP_COOKIE=biscuit", "ERL_EPMD_PORT=" + epmd.port())
				.run((context) -> {
					try (RawClient client = connect(context)) {
						client.send("{call, 'Orders', place, [<<\"tea\">>, 2]}").expectError("protocol 401");
						client.call("{call, 'Auth', auth, [<<\"front\">>]}");
						assertThat(client.call("{call, 'Orders', place, [<<\"tea\">>, 2]}")).isEqualTo(
								erl("{reply, {bert, dict, [{count, 2}, {paid, {bert, false}}, {sku, <<\"tea\">>}]}}"));
						client.send("{call, 'Orders', module_info, []}").expectError("server 2");
					}
					assertThat(health(context).getStatus()).isEqualTo(Status.UP);
				});
			withModule("node=shop@127.0.0.1", "node-port=" + node.port(), "cookie=crumb", "functions=place")
				.run((context) -> {
					try (RawClient client = connect(context)) {
						client.send("{call, calc, place, []}").expectError("proxy 502");
					}
					assertThat(health(context).getStatus()).isEqualTo(Status.DOWN);
					assertThat(health(context).getDetails()).asString()
						.contains("refused the cookie")
						.doesNotContain("crumb");
				});
		}
	}

	@Test
	void takesOverFromBertGateAsTheManualSays() throws IOException {
		String page = "docs/moving-from-bertgate.md";
		configuredBy(page, "OLD_MODULE")
			.withPropertyValues("CALC_TOKEN=calc_auth_token", "OLD_MODULE=calc", "OLD_SERVER=" + server.address())
			.withUserConfiguration(CalcPrivate.class)
			.run((context) -> {
				try (RawClient client = connect(context)) {
					assertThat(client.call("{call, 'Bert', ping, {bert, nil}}")).isEqualTo(erl("{reply, pong}"));
					assertThat(client.call("{call, 'CalcPublic', echo, [[{bert, nil}, nil, {bert, true}]]}"))
						.isEqualTo(erl("{reply, [{bert, nil}, nil, {bert, true}]}"));
					assertThat(client.call("{call, 'Auth', auth, [calc_auth_token]}")).isEqualTo(erl("{reply, ok}"));
					assertThat(client.call("{call, 'CalcPrivate', sum, [1, 2]}")).isEqualTo(erl("{reply, 3}"));
				}
			});
		Docs.assertJavaBlocksStandIn(page, getClass());
	}

	@Test
	void runsBertGatesModulesOnANodeAsTheManualSays() throws IOException {
		String code = """
				defmodule BertGate.Modules.CalcPrivate do
				  def sum(_auth_data, x, y), do: x + y
				  def whoami(auth_data), do: auth_data
				end""";
		BertAuthenticator authenticator = (modules, authData, token) -> Optional
			.of(BertGrant.to("ada").modules("CalcPrivate", "Reports").authData(new Clerk("ada")));
		try (ErlangProcess epmd = ErlangProcess.epmd();
				ErlangProcess node = epmd.elixirNode("calc@127.0.0.1", "biscuit", code)) {
			assertThat(node.port()).isPositive();
			configuredBy("docs/moving-from-bertgate.md", "pass-auth-data")
				.withPropertyValues("CALC_COOKIE=biscuit", "OLD_SERVER=" + server.address(),
						"ERL_EPMD_PORT=" + epmd.port())
				.withBean(BertAuthenticator.class, () -> authenticator)
				.run((context) -> {
					try (RawClient client = connect(context)) {
						client.send("{call, 'Auth', auth, [ada]}", "{call, 'CalcPrivate', sum, [5, 6]}",
								"{call, 'CalcPrivate', whoami, {bert, nil}}", "{call, 'Reports', token, {bert, nil}}")
							.expect("{reply, ok}", "{reply, 11}", "{reply, {bert, dict, [{name, <<\"ada\">>}]}}",
									"{reply, calc_auth_token}");
						assertThat(client.call("{call, 'CalcPrivate', sum, [admin, 5, 6]}")).asString()
							.contains("UndefinedFunctionError");
					}
				});
		}
	}

	@Test
	void reachesAnUpstreamOverTlsWithABundle(@TempDir Path folder) throws Exception {
		LocalhostKey key = LocalhostKey.generateIn(folder);
		SslContext tls = key.server();
		try (Gateway inner = Gateway.builder()
			.module("calc", (name, arity) -> (call) -> Mono.just(BertResult.of(atom("inner"))))
			.publicModules("calc")
			.build()) {
			int port = inner.listener()
				.address(InetAddress.getLoopbackAddress())
				.port(0)
				.tls(() -> tls.newEngine(ByteBufAllocator.DEFAULT))
				.build()
				.start()
				.port();
			withModule("upstream=client:inner")
				.withPropertyValues("bert.clients.inner.address=tls://localhost:" + port,
						"bert.clients.inner.ssl.bundle=trust",
						"spring.ssl.bundle.jks.trust.truststore.location=" + key.file().toUri(),
						"spring.ssl.bundle.jks.trust.truststore.password=" + LocalhostKey.PASSWORD)
				.run((context) -> {
					try (RawClient client = connect(context)) {
						assertThat(client.call("{call, calc, any, []}")).isEqualTo(erl("{reply, inner}"));
					}
				});
		}
	}

	@Test
	void addsNoHealthIndicatorUnasked() {
		this.runner
			.run((context) -> assertThat(context).hasNotFailed().doesNotHaveBean("bertUpstreamsHealthIndicator"));
		withModule("upstream=" + server.address()).withPropertyValues("bert.gateway.enabled=false")
			.run((context) -> assertThat(context).hasNotFailed().doesNotHaveBean("bertUpstreamsHealthIndicator"));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			upstream=ftp://localhost | Invalid address
			upstream=client:absent | set bert.clients.absent.address
			upstream=client:absent token=t | belong under bert.clients
			upstream=localhost node-port=1 | node-port belongs to a node
			pass-auth-data=true | belongs to an upstream or a node
			upstream=localhost max-atoms=-1 | max-atoms must not be negative
			upstream=erlang://a@localhost cookie=c | needs functions
			node=shop functions=f cookie=c | node must be name@host
			node=shop@localhost functions=f | needs its cookie
			node=shop@localhost functions=f cookie=${UNSET} | the cookie refers to ${UNSET}
			""")
	void namesAWrongEntry(String keys, String message) {
		withModule(keys.split(" ", -1)).run((context) -> assertThat(context).getFailure()
			.hasMessageContaining("bert.gateway.modules[0]")
			.hasMessageContaining(message));
	}

	record Clerk(String name) {
	}

	@BertModule("CalcPrivate")
	static class CalcPrivate {

		@BertFunction
		long sum(long x, long y) {
			return x + y;
		}

	}

}
