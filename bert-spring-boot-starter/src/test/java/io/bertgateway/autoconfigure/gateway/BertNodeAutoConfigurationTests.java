package io.bertgateway.autoconfigure.gateway;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.TreeSet;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.core.Authentication;

import io.bertgateway.autoconfigure.client.BertClientAutoConfiguration;
import io.bertgateway.autoconfigure.remote.BertRemoteModulesAutoConfiguration;
import io.bertgateway.autoconfigure.settings.BertSettingsAutoConfiguration;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.server.NodeListener;
import io.bertgateway.rpc.testing.ErlangNode;
import io.bertgateway.rpc.testing.NodeKeys;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.testing.Docs;
import io.bertgateway.testing.Peer;
import io.bertgateway.testing.ServerProcess;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** The manual's page on the gateway as a node, with real callers. */
class BertNodeAutoConfigurationTests {

	private static final String PAGE = "docs/as-a-node.md";

	private final int epmdPort = ServerProcess.freePort();

	private final ApplicationContextRunner empty = new ApplicationContextRunner()
		.withConfiguration(AutoConfigurations.of(BertGatewayAutoConfiguration.class, BertNodeAutoConfiguration.class,
				BertClientAutoConfiguration.class, BertRemoteModulesAutoConfiguration.class,
				BertSettingsAutoConfiguration.class, SslAutoConfiguration.class))
		.withPropertyValues("bert.gateway.tcp.port=0", "bert.gateway.tcp.address=127.0.0.1",
				"bert.gateway.node.address=127.0.0.1", "ERL_EPMD_PORT=" + this.epmdPort,
				"SHOP_COOKIE=" + ErlangNode.COOKIE);

	private final ApplicationContextRunner runner = this.empty.withBean(Calc.class);

	private static ApplicationContextRunner with(ApplicationContextRunner runner, String text) throws IOException {
		PropertySource<?> yaml = new YamlPropertySourceLoader()
			.load(text, new ByteArrayResource(Docs.block(PAGE, "yaml", text).getBytes(StandardCharsets.UTF_8)))
			.get(0);
		return runner.withInitializer((context) -> context.getEnvironment().getPropertySources().addLast(yaml));
	}

	private static String erlang(String text) {
		return Docs.block(PAGE, "erlang", text).strip().replaceFirst("\\.$", "");
	}

	@Test
	void isNoNodeWithoutANameOrAModule() throws IOException {
		this.runner.run((context) -> assertThat(context).hasNotFailed().doesNotHaveBean(NodeListener.class));
		with(this.empty, "SHOP_COOKIE")
			.run((context) -> assertThat(context.getBean(NodeListener.class).isRunning()).isFalse());
	}

	@Test
	void elixirAndErlangCallABeanAsWhatTheCookieGrants() throws IOException {
		with(this.runner, "SHOP_COOKIE").withPropertyValues("bert.gateway.node.authorities=ROLE_ADMIN")
			.withBean(RoleHierarchy.class, () -> RoleHierarchyImpl.fromHierarchy("ROLE_ADMIN > ROLE_USER"))
			.run((context) -> {
				try (ErlangNode me = ErlangNode.elixir(Peer.NEWEST_ELIXIR, "me@127.0.0.1", this.epmdPort)) {
					assertThat(me.evalElixir(Docs.block(PAGE, "elixir", ":sum"))).isEqualTo(integer(3));
					assertThat(me.eval(erlang("[1, 2]"))).isEqualTo(integer(3));
					assertThat(me.eval(erlang("catch"))).isEqualTo(binary("No such function Calc.absent/0"));
					assertThat(me.eval("erpc:call('shop@127.0.0.1', 'Calc', who, [])"))
						.isEqualTo(binary("me@127.0.0.1 [MODULE_Calc, ROLE_ADMIN, ROLE_USER]"));
					context.stop();
					assertThat(me.eval("net_adm:ping('shop@127.0.0.1')")).isEqualTo(atom("pang"));
					context.start();
					assertThat(me.eval(erlang("[1, 2]"))).isEqualTo(integer(3));
				}
			});
	}

	@Test
	void oneBundleSecuresBothDirections(@TempDir Path folder) throws Exception {
		NodeKeys keys = NodeKeys.generateIn(folder);
		with(with(this.runner, "SHOP_COOKIE"), "client-auth")
			.withPropertyValues("KEYS=" + folder, "bert.gateway.node.name=shop@localhost",
					"bert.gateway.public-modules=erlang", "bert.gateway.modules[0].name=erlang",
					"bert.gateway.modules[0].node=me@localhost", "bert.gateway.modules[0].cookie=${SHOP_COOKIE}",
					"bert.gateway.modules[0].functions=node/0", "bert.gateway.modules[0].ssl.bundle=cluster")
			.run((context) -> {
				try (ErlangNode me = ErlangNode.erlang(Peer.ERL, "me@localhost", this.epmdPort, keys.flags())) {
					assertThat(me.eval("erpc:call(shop@localhost, erlang, node, [])")).isEqualTo(atom("me@localhost"));
				}
			});
	}

	@Test
	void frontsANodeWithAnIpv6Name() throws IOException {
		with(this.runner, "SHOP_COOKIE")
			.withPropertyValues("bert.gateway.public-modules=erlang", "bert.gateway.modules[0].name=erlang",
					"bert.gateway.modules[0].node=six@::1", "bert.gateway.modules[0].cookie=${SHOP_COOKIE}",
					"bert.gateway.modules[0].functions=abs/1")
			.run((context) -> {
				ErlangNode six = ErlangNode.erlang(Peer.ERL, "six@::1", this.epmdPort);
				try (six; RawClient client = RawClient.tcp(context.getBean(BertGatewayServer.class).getPort())) {
					assertThat(client.call("{call, erlang, abs, [-6]}")).isEqualTo(erl("{reply, 6}"));
				}
			});
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			name=shop | must be name@host
			cookie= | bert.gateway.node.cookie is missing
			cookie=${UNSET} | bert.gateway.node.cookie is the name of a variable
			dialect=klingon | bert.gateway.node.dialect names the dialect 'klingon'
			port=70000 | bert.gateway.node is wrong
			epmd-port=0 | epmd-port must be from 1 to 65535
			ssl.bundle=absent | bert.gateway.node.ssl.bundle names 'absent'
			ssl.client-auth=need | without TLS
			""")
	void namesAWrongKey(String key, String message) throws IOException {
		with(this.runner, "SHOP_COOKIE").withPropertyValues("bert.gateway.node." + key)
			.run((context) -> assertThat(context).getFailure().hasStackTraceContaining(message));
	}

	@Test
	void namesAPortOrANameThatIsTaken() throws IOException {
		ApplicationContextRunner shop = with(this.runner, "SHOP_COOKIE");
		try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
			shop.withPropertyValues("bert.gateway.node.port=" + taken.getLocalPort())
				.run((context) -> assertThat(context).getFailure().hasStackTraceContaining("is already in use"));
		}
		shop.run((first) -> {
			shop.run((second) -> assertThat(second).getFailure().hasStackTraceContaining("has the name shop"));
			shop.withPropertyValues("bert.gateway.node.epmd-port=" + first.getBean(NodeListener.class).port())
				.run((second) -> assertThat(second).getFailure().hasStackTraceContaining("is not EPMD"));
		});
	}

	@BertModule
	static class Calc {

		@BertFunction
		int sum(int x, int y) {
			return x + y;
		}

		@BertFunction
		String who(Authentication caller, BertCall call) {
			return caller.getName() + " " + new TreeSet<>(call.identity().authorities());
		}

	}

}
