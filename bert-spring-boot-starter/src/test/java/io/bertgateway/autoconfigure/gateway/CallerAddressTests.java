package io.bertgateway.autoconfigure.gateway;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.reactor.netty.autoconfigure.NettyReactiveWebServerAutoConfiguration;
import org.springframework.boot.test.context.assertj.AssertableReactiveWebApplicationContext;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.boot.web.server.reactive.context.AnnotationConfigReactiveWebServerApplicationContext;
import org.springframework.boot.webflux.autoconfigure.HttpHandlerAutoConfiguration;
import org.springframework.boot.webflux.autoconfigure.WebFluxAutoConfiguration;

import io.bertgateway.autoconfigure.internal.CallerAddresses;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawHttp;
import io.bertgateway.rpc.testing.RawWebSocket;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

/** Whose address a web request has, on the application's port and on the gateway's. */
class CallerAddressTests {

	private static final String ADDRESS = "{call,'Vault',address,[]}";

	@RegisterExtension
	final Warnings warnings = new Warnings();

	private final ReactiveWebApplicationContextRunner runner = new ReactiveWebApplicationContextRunner(
			AnnotationConfigReactiveWebServerApplicationContext::new)
		.withConfiguration(AutoConfigurations.of(BertGatewayAutoConfiguration.class, WebFluxAutoConfiguration.class,
				HttpHandlerAutoConfiguration.class, NettyReactiveWebServerAutoConfiguration.class))
		.withUserConfiguration(Vault.class)
		.withPropertyValues("server.port=0", "server.address=127.0.0.1", "server.shutdown=immediate",
				"spring.main.cloud-platform=kubernetes", "bert.gateway.tcp.enabled=false",
				"bert.gateway.web.address=127.0.0.1", "bert.gateway.websocket.dialect=erlang",
				"bert.gateway.public-modules=Vault", "bert.gateway.limits.login-failure-rate=1");

	@ParameterizedTest
	@CsvSource(textBlock = """
			false,          ,            ,             , 127.0.0.1
			false,          ,            , 127.0.0.0/8 , 192.0.2.2
			false, framework,            , 127.0.0.1   , 192.0.2.2
			false, framework, rfc-7239   , 127.0.0.1   , 192.0.2.4
			false, web-server,           , 10.0.0.0/8  , 127.0.0.1
			true ,          ,            ,             , 127.0.0.1
			true ,          ,            , 127.0.0.0/8 , 192.0.2.2
			true , web-server, rfc-7239  ,             , 192.0.2.3
			""")
	void believesOnlyWhomItIsToldTo(boolean ownPort, String strategy, String naming, String proxies, String caller) {
		List<String> properties = new ArrayList<>(List.of("bert.gateway.web.port=" + (ownPort ? 0 : null),
				"server.request.header.forwarded.strategy=" + strategy,
				"server.request.header.forwarded.naming=" + naming, "bert.gateway.trusted-proxies=" + proxies));
		properties.removeIf((property) -> property.endsWith("=null"));
		this.runner.withPropertyValues(properties.toArray(String[]::new)).run((context) -> {
			String reply = "{reply,<<\"" + caller + "\">>}";
			assertThat(RawHttp.call(portOf(context), ADDRESS, "X-Forwarded-For", "192.0.2.1, 192.0.2.2", "Forwarded",
					"for=192.0.2.3, for=192.0.2.4"))
				.isEqualTo(erl(reply));
			try (RawClient client = new RawWebSocket(portOf(context), false, "X-Forwarded-For: 192.0.2.1, 192.0.2.2",
					"Forwarded: for=192.0.2.3, for=192.0.2.4")) {
				client.send(ADDRESS).expect(reply);
			}
		});
		assertThat(this.warnings.text().contains("believed from every peer"))
			.isEqualTo(strategy != null && proxies == null);
	}

	@ParameterizedTest
	@CsvSource({ "server.forward-headers-strategy=framework", "server.forward-headers-strategy=native",
			"bert.gateway.trusted-proxies=127.0.0.1" })
	void countsAnIpv6NetworkAsOneAndMadeUpNamesAsThePeer(String property) {
		this.runner.withPropertyValues(property).run((context) -> {
			List<Integer> statuses = new ArrayList<>();
			for (String caller : List.of("2001:db8::1", "2001:db8::2", "2001:db8:0:1::1", "one", "two")) {
				statuses.add(
						RawHttp
							.post(portOf(context), RawClient.encode(erl(ADDRESS)), "X-Forwarded-For", caller,
									"Authorization", "Bearer wr0ng")
							.statusCode());
			}
			assertThat(statuses).containsExactly(401, 429, 401, 401, 429);
		});
	}

	@Test
	void followsTheHeaderOfARequestWithoutNetty() {
		this.runner.withPropertyValues("bert.gateway.trusted-proxies=10.0.0.0/8").run((context) -> {
			InetSocketAddress caller = context.getBean(CallerAddresses.class)
				.callerOf(InetSocketAddress.createUnresolved("10.0.0.1", 80), null,
						Map.of("X-Forwarded-For", List.of("192.0.2.1, 192.0.2.2"))::get);
			assertThat(caller.getAddress().getAddress()).containsExactly(192, 0, 2, 2);
		});
	}

	@Test
	void stopsAtAProxyThatIsNoBlock() {
		this.runner.withPropertyValues("bert.gateway.trusted-proxies=haproxy")
			.run((context) -> assertThat(context.getStartupFailure())
				.hasStackTraceContaining("bert.gateway.trusted-proxies is wrong: 'haproxy' is no CIDR block"));
	}

	private static int portOf(AssertableReactiveWebApplicationContext context) {
		int own = context.getBean(BertGatewayServer.class).getWebPort();
		return (own > 0) ? own
				: context.getSourceApplicationContext(AnnotationConfigReactiveWebServerApplicationContext.class)
					.getWebServer()
					.getPort();
	}

}
