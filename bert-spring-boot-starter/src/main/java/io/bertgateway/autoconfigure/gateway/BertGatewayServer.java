package io.bertgateway.autoconfigure.gateway;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

import io.netty.util.NetUtil;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.env.MapPropertySource;
import reactor.core.publisher.Mono;
import reactor.netty.ChannelBindException;

import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.server.TcpListener;
import io.bertgateway.spring.BertConfigurationException;

/**
 * Runs the gateway's ports with the application, if it has a module of its own. The real
 * ports are also the properties {@code local.bert.port} and {@code local.bert.web.port}.
 */
public final class BertGatewayServer implements SmartLifecycle {

	/** Above the web server's graceful shutdown, which would wait for open WebSockets. */
	private static final int PHASE = SmartLifecycle.DEFAULT_PHASE - 512;

	private static final System.Logger logger = System.getLogger(BertGatewayServer.class.getName());

	private final Gateway gateway;

	private final Duration gracePeriod;

	private final Map<String, TcpListener> listeners = new LinkedHashMap<>();

	private final @Nullable WebPort web;

	private final Supplier<String> routes;

	private final Map<String, Object> ports = new ConcurrentHashMap<>();

	private volatile boolean running;

	BertGatewayServer(ConfigurableApplicationContext context, Gateway gateway, BertGatewayProperties properties,
			WebPlace place, @Nullable WebPort web) {
		this.gateway = gateway;
		this.gracePeriod = properties.getGracePeriod();
		this.web = web;
		this.routes = () -> place.describe(context, properties, getWebPort());
		addListener(context, "bert.gateway.tcp", properties.getTcp());
		for (int i = 0; i < properties.getListeners().size(); i++) {
			addListener(context, "bert.gateway.listeners[" + i + "]", properties.getListeners().get(i));
		}
		context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("bert.ports", this.ports));
	}

	private void addListener(ApplicationContext context, String key, ListenerProperties properties) {
		if (!properties.isEnabled()) {
			return;
		}
		TcpListener.Builder listener = this.gateway.listener()
			.address(properties.getAddress())
			.port(properties.getPort())
			.dialect(GatewayFactory.dialect(context, properties.getDialect(), key + ".dialect"))
			.proxyProtocol(properties.isProxyProtocol())
			.cachePackets(properties.isCachePackets());
		SslEngines tls = SslEngines.of(context, properties.getSsl(), key);
		if (tls != null) {
			listener.tls(tls);
		}
		this.listeners.put(key, GatewayFactory.check(key,
				() -> listener.openModules(properties.getOpenModules().toArray(String[]::new)).build()));
	}

	/**
	 * Tells whether there is a module besides the built-in ones, and so a reason to run.
	 */
	public boolean isServing() {
		return GatewayFactory.isInUse(this.gateway);
	}

	/** Returns the real port of the first listener, or -1 if none is running. */
	public int getPort() {
		return getListeners().stream()
			.filter(TcpListener::isRunning)
			.mapToInt(TcpListener::port)
			.findFirst()
			.orElse(-1);
	}

	/** Returns the real {@code bert.gateway.web.port}, or -1 if that is not running. */
	public int getWebPort() {
		return (int) this.ports.getOrDefault("local.bert.web.port", -1);
	}

	/** Returns the enabled listeners: {@code bert.gateway.tcp}, then the further ones. */
	public List<TcpListener> getListeners() {
		return List.copyOf(this.listeners.values());
	}

	@Override
	public void start() {
		if (!isServing()) {
			logger.log(Level.INFO, "BERT gateway has no module to serve, and opens no port");
			return;
		}
		this.gateway.resume();
		this.listeners.forEach((key, listener) -> bind(key, () -> {
			listener.start();
			logger.log(Level.INFO,
					() -> "BERT gateway listening on " + (listener.isSecure() ? "tls://" : "tcp://")
							+ NetUtil.toSocketAddressString(listener.address()) + " in the dialect "
							+ listener.dialect() + (listener.openModules().isEmpty() ? ""
									: ", open to all: " + new TreeSet<>(listener.openModules())));
		}));
		this.ports.put("local.bert.port", getPort());
		WebPort web = this.web;
		if (web != null) {
			bind("bert.gateway.web", () -> this.ports.put("local.bert.web.port", web.start()));
		}
		logger.log(Level.INFO, this.routes);
		logger.log(Level.INFO,
				() -> "BERT gateway modules: " + this.gateway.modules()
					.stream()
					.map((module) -> module.name() + (module.isPublic() ? " (public)" : ""))
					.collect(Collectors.joining(", ")));
		this.running = true;
	}

	private void bind(String key, Runnable start) {
		try {
			start.run();
		}
		catch (ChannelBindException ex) {
			this.listeners.values().forEach(TcpListener::stop);
			// Without the cause, for which Spring Boot would blame the web server.
			throw new BertConfigurationException(
					"Port " + ex.localPort() + " on " + ex.localHost() + " is already in use or cannot be bound",
					"Stop what is listening there, or change " + key + ".port or " + key + ".address");
		}
	}

	@Override
	public void stop(Runnable callback) {
		drain().doFinally((signal) -> callback.run()).subscribe();
	}

	@Override
	public void stop() {
		drain().block();
	}

	private Mono<Void> drain() {
		this.running = false;
		this.ports.clear();
		if (this.web != null) {
			this.web.stop();
		}
		return this.gateway.drain(this.gracePeriod);
	}

	@Override
	public boolean isRunning() {
		return this.running;
	}

	@Override
	public int getPhase() {
		return PHASE;
	}

}
