package io.bertgateway.autoconfigure.gateway;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawWebSocket;

/** A real application with the starter, on free loopback ports. */
final class StartedApplication implements AutoCloseable {

	/** Stands for an application that has none of Spring Boot's web security. */
	static final String NO_WEB_SECURITY = "spring.autoconfigure.exclude=org.springframework.boot.security.autoconfigure.web.reactive.ReactiveWebSecurityAutoConfiguration,"
			+ "org.springframework.boot.security.autoconfigure.actuate.web.reactive.ReactiveManagementWebSecurityAutoConfiguration";

	final ConfigurableApplicationContext context;

	private final List<RawClient> clients = new ArrayList<>();

	StartedApplication(WebApplicationType type, List<Class<?>> beans, String... properties) {
		this.context = new SpringApplicationBuilder(AutoConfigured.class).sources(beans.toArray(Class<?>[]::new))
			.web(type)
			.bannerMode(Banner.Mode.OFF)
			.registerShutdownHook(false)
			.properties("server.port=0", "server.address=127.0.0.1", "bert.gateway.tcp.port=0",
					"bert.gateway.tcp.address=127.0.0.1", "bert.gateway.tcp.dialect=erlang",
					"bert.gateway.websocket.dialect=erlang", "bert.gateway.web.address=127.0.0.1",
					"bert.gateway.limits.login-failure-rate=1000")
			.properties(properties)
			.run();
	}

	BertGatewayServer server() {
		return this.context.getBean(BertGatewayServer.class);
	}

	int httpPort() {
		return (server().getWebPort() > 0) ? server().getWebPort()
				: this.context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
	}

	RawClient tcp() throws IOException {
		return keep(RawClient.tcp(server().getPort()));
	}

	RawWebSocket webSocket(String... headers) throws IOException {
		return keep(new RawWebSocket(httpPort(), false, headers));
	}

	<T extends RawClient> T keep(T client) {
		this.clients.add(client);
		return client;
	}

	@Override
	public void close() throws IOException {
		for (RawClient client : this.clients) {
			client.close();
		}
		this.context.close();
	}

	@EnableAutoConfiguration
	static class AutoConfigured {

	}

}
