package io.bertgateway.app;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.http.client.ReactorResourceFactory;

import io.bertgateway.autoconfigure.gateway.BertGatewayServer;

/** The real application, started in this JVM on free loopback ports. */
public final class RunningGateway implements AutoCloseable {

	private static RunningGateway shared;

	private final ConfigurableApplicationContext context;

	private RunningGateway(ConfigurableApplicationContext context) {
		this.context = context;
	}

	/** Returns the demo that tests share. It stops with the JVM, so do not close it. */
	public static synchronized RunningGateway sharedDemo() {
		if (shared == null) {
			shared = demo();
		}
		return shared;
	}

	/** Starts the demo with more properties, each as {@code key=value}. */
	public static RunningGateway demo(String... properties) {
		return start(
				Stream.concat(Stream.of("spring.profiles.active=demo"), Stream.of(properties)).toArray(String[]::new));
	}

	/** Starts the application with properties, each as {@code key=value}. */
	public static RunningGateway start(String... properties) {
		Map<String, String> all = new LinkedHashMap<>(Map.of("server.port", "0", "server.address", "127.0.0.1",
				"bert.gateway.tcp.port", "0", "bert.gateway.tcp.address", "127.0.0.1"));
		Stream.of(properties)
			.map((property) -> property.split("=", 2))
			.forEach((property) -> all.put(property[0], property[1]));
		// Closing an application ends its event loops, which by default all in the JVM
		// share.
		ReactorResourceFactory loops = new ReactorResourceFactory();
		loops.setUseGlobalResources(false);
		loops.setShutdownQuietPeriod(Duration.ZERO);
		SpringApplication application = new SpringApplication(GatewayApplication.class);
		application.addInitializers(
				(GenericApplicationContext context) -> context.registerBean(ReactorResourceFactory.class, () -> loops));
		return new RunningGateway(application.run(all.entrySet()
			.stream()
			.map((property) -> "--" + property.getKey() + "=" + property.getValue())
			.toArray(String[]::new)));
	}

	public ConfigurableApplicationContext context() {
		return this.context;
	}

	public int tcpPort() {
		return this.context.getBean(BertGatewayServer.class).getPort();
	}

	public int httpPort() {
		return this.context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
	}

	@Override
	public void close() {
		this.context.close();
	}

}
