package io.bertgateway.rpc.server;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

import javax.net.ssl.SSLEngine;

import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.netty.ChannelBindException;
import reactor.netty.DisposableServer;
import reactor.netty.NettyPipeline;
import reactor.netty.tcp.TcpServer;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.internal.transport.TcpSettings;
import io.bertgateway.rpc.internal.transport.TcpTransport;
import io.bertgateway.rpc.internal.transport.Tls;

/** A TCP port of a {@link Gateway}. It can be started again after it was stopped. */
public final class TcpListener {

	private final Gateway gateway;

	private final InetSocketAddress address;

	private final TcpSettings settings;

	private volatile @Nullable DisposableServer server;

	private TcpListener(Builder builder) {
		this.gateway = builder.gateway;
		this.address = (builder.address != null) ? new InetSocketAddress(builder.address, builder.port)
				: new InetSocketAddress(builder.port);
		this.settings = new TcpSettings(builder.dialect, Set.copyOf(builder.openModules), builder.proxyProtocol,
				builder.cachePackets, builder.tls);
	}

	/**
	 * Binds the port, and blocks until it is bound.
	 * @throws ChannelBindException if it is in use
	 */
	public synchronized TcpListener start() {
		if (this.server == null) {
			this.server = TcpServer.create()
				.runOn(this.gateway.loops())
				.bindAddress(() -> this.address)
				.option(ChannelOption.SO_BACKLOG, 4096)
				.childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
				.doOnChannelInit((observer, channel, remote) -> serve(channel))
				.bindNow();
			this.gateway.running().add(this);
		}
		return this;
	}

	// A handler of our own flushes once for each read, which a Flux of answers does not.
	private void serve(Channel channel) {
		channel.pipeline().remove(NettyPipeline.ReactiveBridge);
		KeepAlive.startSoon(channel);
		TcpTransport.serve(channel, this.gateway.conversations(), this.settings);
	}

	/** Stops accepting, and blocks until the port is free. Open connections stay. */
	public void stop() {
		unbind().block();
	}

	Mono<Void> unbind() {
		DisposableServer server = this.server;
		this.server = null;
		this.gateway.running().remove(this);
		if (server == null) {
			return Mono.empty();
		}
		server.channel().close();
		return server.onDispose();
	}

	public boolean isRunning() {
		DisposableServer server = this.server;
		return server != null && server.channel().isActive();
	}

	/** Returns the bound address while running, and otherwise the one to bind. */
	public InetSocketAddress address() {
		DisposableServer server = this.server;
		return (server != null) ? (InetSocketAddress) server.address() : this.address;
	}

	/** Returns the real port while running, also if it was set to 0. */
	public int port() {
		return address().getPort();
	}

	public Dialect dialect() {
		return this.settings.dialect();
	}

	public boolean isSecure() {
		return this.settings.tls() != null;
	}

	public Set<String> openModules() {
		return this.settings.openModules();
	}

	/** Builds a {@link TcpListener}. */
	public static final class Builder {

		private final Gateway gateway;

		private final Set<String> openModules = new LinkedHashSet<>();

		private @Nullable InetAddress address;

		private int port = 9484;

		private Dialect dialect = Dialect.BERT;

		private boolean proxyProtocol;

		private boolean cachePackets;

		private @Nullable Supplier<SSLEngine> tls;

		Builder(Gateway gateway) {
			this.gateway = gateway;
		}

		/** Sets the address to bind. The default is all of them. */
		public Builder address(@Nullable InetAddress address) {
			this.address = address;
			return this;
		}

		/** Sets the port, by default 9484. With 0 the system picks one. */
		public Builder port(int port) {
			this.port = port;
			return this;
		}

		/**
		 * Sets the dialect that connections start in, by default {@link Dialect#BERT}.
		 */
		public Builder dialect(Dialect dialect) {
			this.dialect = dialect;
			return this;
		}

		/** Opens modules to everyone on this listener. */
		public Builder openModules(String... names) {
			List<String> known = this.gateway.modules().stream().map(ModuleDescription::name).toList();
			for (String name : names) {
				if (!known.contains(name)) {
					throw new IllegalArgumentException(
							"The module " + name + " cannot be opened: the modules are " + known);
				}
				this.openModules.add(name);
			}
			return this;
		}

		/**
		 * Requires the PROXY protocol's header, and believes the address in it. Only the
		 * proxy must be able to reach such a port.
		 */
		public Builder proxyProtocol(boolean proxyProtocol) {
			this.proxyProtocol = proxyProtocol;
			return this;
		}

		/**
		 * Sends cache packets also to clients that have not shown that they read them.
		 */
		public Builder cachePackets(boolean cachePackets) {
			this.cachePackets = cachePackets;
			return this;
		}

		/**
		 * Requires TLS. The supplier gives an engine in server mode for each connection.
		 */
		public Builder tls(Supplier<SSLEngine> engines) {
			Tls.load();
			this.tls = engines;
			return this;
		}

		public TcpListener build() {
			return new TcpListener(this);
		}

	}

}
