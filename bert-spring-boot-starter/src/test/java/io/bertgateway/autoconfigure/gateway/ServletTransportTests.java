package io.bertgateway.autoconfigure.gateway;

import java.net.InetAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.boot.jetty.servlet.JettyServletWebServerFactory;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServer;
import org.springframework.boot.web.server.servlet.ConfigurableServletWebServerFactory;
import org.springframework.context.support.GenericApplicationContext;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.testing.ConnectionContract;
import io.bertgateway.rpc.testing.RawHttp;
import io.bertgateway.rpc.testing.RawHttpClient;
import io.bertgateway.rpc.testing.RawWebSocket;
import io.bertgateway.rpc.testing.SampleGateway;
import io.bertgateway.rpc.testing.TransportContract;
import io.bertgateway.spring.internal.web.BertServlet;
import io.bertgateway.spring.internal.web.FileRoutes;
import io.bertgateway.spring.internal.web.RpcRoutes;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** The suite of all transports, on each servlet container. */
class ServletTransportTests {

	private static final AtomicReference<RpcRoutes> routes = new AtomicReference<>();

	private static final int THREADS = 20;

	private static WebServer tomcat;

	private static WebServer jetty;

	@BeforeAll
	static void startContainers() {
		TomcatServletWebServerFactory withFewThreads = new TomcatServletWebServerFactory();
		withFewThreads.addConnectorCustomizers((connector) -> connector.setProperty("maxThreads", "" + THREADS));
		tomcat = start(withFewThreads);
		JettyServletWebServerFactory likewise = new JettyServletWebServerFactory();
		likewise.setThreadPool(new QueuedThreadPool(THREADS));
		jetty = start(likewise);
	}

	private static WebServer start(ConfigurableServletWebServerFactory factory) {
		GenericApplicationContext context = new GenericApplicationContext();
		context.refresh();
		factory.setAddress(InetAddress.getLoopbackAddress());
		factory.setPort(0);
		WebServer server = factory.getWebServer(
				(servlets) -> servlets
					.addServlet("bert",
							new BertServlet(context, routes::get, new FileRoutes(false),
									(reported, peer, headers) -> peer))
					.addMapping("/bert/*"));
		server.start();
		return server;
	}

	@AfterAll
	static void stopContainers() {
		for (WebServer server : List.of(tomcat, jetty)) {
			server.stop();
			server.destroy();
		}
	}

	private static void routeTo(Gateway gateway, Duration pingInterval) {
		routes.set(RpcRoutes.of(gateway, List.of(), Dialect.ERLANG, pingInterval));
	}

	@Test
	void holdsNoThreadForASocketThatIsIdleOrHeldBack() throws Exception {
		try (SampleGateway server = new SampleGateway((builder) -> builder)) {
			routeTo(server.gateway, Duration.ofMinutes(1));
			for (WebServer container : List.of(tomcat, jetty)) {
				for (int i = 0; i < 2 * THREADS; i++) {
					server.keep(new RawWebSocket(container.getPort(), false));
					server.keep(new RawWebSocket(container.getPort(), false))
						.send(Collections.nCopies(300, "{call,t,gated,[]}").toArray(String[]::new));
				}
				assertThat(RawHttp.call(container.getPort(), "{call,t,ping,[]}")).isEqualTo(erl("{reply,pong}"));
			}
		}
	}

	@Test
	void pingsAndDropsAPeerThatDoesNotAnswer() throws Exception {
		try (SampleGateway server = new SampleGateway((builder) -> builder)) {
			routeTo(server.gateway, Duration.ofMillis(200));
			for (WebServer container : List.of(tomcat, jetty)) {
				server.keep(new RawWebSocket(container.getPort(), false)).expectFrame(9);
				await().until(() -> server.connections() == 0);
			}
		}
	}

	@Nested
	class TomcatWebSocket extends ConnectionContract {

		@Override
		protected Entrance serve(Gateway gateway) {
			routeTo(gateway, Duration.ofMinutes(1));
			return new Entrance(() -> new RawWebSocket(tomcat.getPort(), false), () -> routes.set(null));
		}

	}

	@Nested
	class JettyWebSocketInBase64 extends ConnectionContract {

		@Override
		protected Entrance serve(Gateway gateway) {
			routeTo(gateway, Duration.ofMinutes(1));
			return new Entrance(() -> new RawWebSocket(jetty.getPort(), true), () -> routes.set(null));
		}

	}

	@Nested
	class TomcatHttp extends TransportContract {

		@Override
		protected Entrance serve(Gateway gateway) {
			routeTo(gateway, Duration.ofMinutes(1));
			return new Entrance(() -> new RawHttpClient(tomcat.getPort()), () -> routes.set(null));
		}

	}

	@Nested
	class JettyHttp extends TransportContract {

		@Override
		protected Entrance serve(Gateway gateway) {
			routeTo(gateway, Duration.ofMinutes(1));
			return new Entrance(() -> new RawHttpClient(jetty.getPort()), () -> routes.set(null));
		}

	}

}
