package io.bertgateway.rpc.server;

import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

import javax.net.ssl.SSLEngine;

import io.netty.channel.ChannelOption;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.ChannelBindException;
import reactor.netty.DisposableServer;
import reactor.netty.NettyPipeline;
import reactor.netty.tcp.TcpServer;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.internal.transport.Tls;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.node.internal.Epmd;
import io.bertgateway.rpc.node.internal.LocalNode;
import io.bertgateway.rpc.node.internal.Registration;
import io.bertgateway.rpc.node.internal.listener.NodeSettings;
import io.bertgateway.rpc.node.internal.listener.NodeTransport;

/**
 * A {@link Gateway} as a hidden Erlang node, whose modules other nodes call with
 * {@code erpc} or {@code rpc}. It can be started again after it was stopped.
 */
public final class NodeListener {

	private final Gateway gateway;

	private final InetSocketAddress address;

	private final int epmdPort;

	private final NodeSettings settings;

	private volatile @Nullable DisposableServer server;

	private @Nullable Registration registration;

	private NodeListener(Builder builder, String cookie) {
		this.gateway = builder.gateway;
		this.address = new InetSocketAddress(builder.address, builder.port);
		this.epmdPort = builder.epmdPort;
		List<String> modules = this.gateway.modules().stream().map(ModuleDescription::name).toList();
		this.settings = new NodeSettings(builder.node, cookie, builder.identities, builder.dialect, builder.tls,
				NodeSettings.aliasesOf(modules));
	}

	/**
	 * Binds the port and registers with EPMD, or serves EPMD if none is running. Blocks
	 * until other nodes can connect.
	 * @throws ChannelBindException if the port is in use
	 * @throws IllegalStateException if another node on this host has the name
	 * @throws UncheckedIOException if the port is not fixed and EPMD's port is unusable
	 */
	public synchronized NodeListener start() {
		if (this.server != null) {
			return this;
		}
		DisposableServer bound = TcpServer.create()
			.runOn(this.gateway.loops())
			.bindAddress(() -> this.address)
			.childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
			.doOnChannelInit((observer, channel, remote) -> {
				channel.pipeline().remove(NettyPipeline.ReactiveBridge);
				NodeTransport.serve(channel, this.gateway.conversations(), this.settings);
			})
			.bindNow();
		try {
			this.registration = Registration.start(this.settings.node(), bound.port(), this.epmdPort,
					this.address.getAddress(), this.gateway.loops(), this.address.getPort() != 0);
		}
		catch (RuntimeException ex) {
			bound.disposeNow();
			throw ex;
		}
		this.server = bound;
		this.gateway.runningNodes().add(this);
		return this;
	}

	/**
	 * Stops accepting, and blocks until the name and the ports are free. Connected nodes
	 * stay.
	 */
	public synchronized void stop() {
		DisposableServer bound = this.server;
		this.server = null;
		if (this.registration != null) {
			this.registration.close();
			this.registration = null;
		}
		if (bound != null) {
			bound.channel().close().awaitUninterruptibly();
		}
		this.gateway.runningNodes().remove(this);
	}

	/** Stops on a thread that may block, and goes on with it if nobody waits. */
	Mono<Void> stopSoon() {
		return Mono.<Void>fromRunnable(this::stop).subscribeOn(Schedulers.boundedElastic()).cache();
	}

	public boolean isRunning() {
		DisposableServer bound = this.server;
		return bound != null && bound.channel().isActive();
	}

	/** Returns the name by which other nodes call this one. */
	public String name() {
		return this.settings.node().name().name();
	}

	/** Returns the bound address while running, and otherwise the one to bind. */
	public InetSocketAddress address() {
		DisposableServer bound = this.server;
		return (bound != null) ? (InetSocketAddress) bound.address() : this.address;
	}

	/** Returns the real port of distribution while running, also if it was set to 0. */
	public int port() {
		return address().getPort();
	}

	/** Builds a {@link NodeListener}. */
	public static final class Builder {

		private final Gateway gateway;

		private final LocalNode node;

		private @Nullable String cookie;

		private Function<String, Identity> identities = (name) -> Identity.of(() -> name, Set.of());

		private @Nullable InetAddress address;

		private int port;

		private int epmdPort = Epmd.DEFAULT_PORT;

		private Dialect dialect = Dialect.ERLANG;

		private @Nullable Supplier<SSLEngine> tls;

		Builder(Gateway gateway, String name) {
			this.gateway = gateway;
			this.node = LocalNode.named(name);
		}

		/** Sets the cookie that other nodes must have. It is required. */
		public Builder cookie(String cookie) {
			if (cookie.isEmpty() || cookie.length() > 255
					|| !StandardCharsets.ISO_8859_1.newEncoder().canEncode(cookie)) {
				throw new IllegalArgumentException("a cookie must have 1 to 255 characters of Latin-1");
			}
			this.cookie = cookie;
			return this;
		}

		/**
		 * Sets who a node with the cookie is, given its name. By default it is a
		 * principal of that name who is granted nothing. The function must not block.
		 */
		public Builder identity(Function<String, Identity> identities) {
			this.identities = identities;
			return this;
		}

		/**
		 * Sets the address of distribution, and of EPMD if this serves it. The default is
		 * all of them.
		 */
		public Builder address(@Nullable InetAddress address) {
			this.address = address;
			return this;
		}

		/** Sets the port of distribution. By default the system picks one. */
		public Builder port(int port) {
			this.port = port;
			return this;
		}

		/** Sets the port of this host's EPMD, by default 4369. */
		public Builder epmdPort(int epmdPort) {
			this.epmdPort = Epmd.checkPort(epmdPort);
			return this;
		}

		/**
		 * Sets the dialect of arguments and results, by default {@link Dialect#ERLANG}.
		 */
		public Builder dialect(Dialect dialect) {
			// BertGate's closes the connection, which all calls share, at some errors.
			if (dialect.version2() || dialect.name().equals(Dialect.BERTGATE.name())) {
				throw new IllegalArgumentException("a node cannot speak the dialect " + dialect.name());
			}
			this.dialect = dialect;
			return this;
		}

		/**
		 * Requires TLS, as {@code -proto_dist inet_tls} speaks it. The supplier gives an
		 * engine in server mode for each connection.
		 */
		public Builder tls(Supplier<SSLEngine> engines) {
			Tls.load();
			this.tls = engines;
			return this;
		}

		/**
		 * Returns the listener, not yet started.
		 * @throws IllegalArgumentException if it has no cookie
		 */
		public NodeListener build() {
			if (this.cookie == null) {
				throw new IllegalArgumentException("a node needs a cookie");
			}
			return new NodeListener(this, this.cookie);
		}

	}

}
