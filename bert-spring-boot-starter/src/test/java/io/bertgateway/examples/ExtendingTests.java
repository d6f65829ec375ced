package io.bertgateway.examples;

import java.net.InetAddress;
import java.util.Map;
import java.util.concurrent.TimeoutException;

import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import reactor.core.publisher.Mono;

import io.bertgateway.autoconfigure.gateway.BertGatewayServer;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.testing.Docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** The examples of the page on extending. */
class ExtendingTests {

	@Test
	void holdsEveryExample() {
		Docs.assertJavaBlocksStandIn("docs/extending.md", Timeouts.class, FailureCounts.class, Health.class,
				Discovered.class);
	}

	@Test
	void eachBeanDoesWhatThePageSays() throws Exception {
		try (Gateway billing = Gateway.builder()
			.module("billing", (name, arity) -> (call) -> Mono.just(BertResult.of(Term.atom("paid"))))
			.publicModules("billing")
			.build()) {
			int port = billing.listener().address(InetAddress.getLoopbackAddress()).port(0).build().start().port();
			try (ConfigurableApplicationContext context = start("billing.addresses=tcp://127.0.0.1:" + port);
					RawClient client = RawClient.tcp(context.getBean(BertGatewayServer.class).getPort())) {
				client.send("{call,health,ping,[]}", "{call,billing,pay,[]}").expect("{reply,pong}", "{reply,paid}");
				client.send("{call,'Slow',work,[]}")
					.expect("{error,{user,408,<<\"TryAgain\">>,<<\"Slow is busy\">>,[]}}");
				await().untilAsserted(() -> assertThat(context.getBean(FailureCounts.class).byCaller)
					.isEqualTo(Map.of("anonymous", 1)));
			}
		}
	}

	private static ConfigurableApplicationContext start(String property) {
		return new SpringApplicationBuilder(Slow.class, Timeouts.class, FailureCounts.class, Health.class,
				Discovered.class)
			.web(WebApplicationType.NONE)
			.properties(property, "bert.gateway.tcp.port=0", "bert.gateway.tcp.address=127.0.0.1",
					"bert.gateway.public-modules=health,billing,Slow")
			.run();
	}

	@BertModule("Slow")
	@EnableAutoConfiguration
	static class Slow {

		@BertFunction
		void work() throws TimeoutException {
			throw new TimeoutException();
		}

	}

}
