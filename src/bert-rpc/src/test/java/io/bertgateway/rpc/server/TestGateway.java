package io.bertgateway.rpc.server;

import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.function.UnaryOperator;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Sinks;
import reactor.netty.DisposableServer;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawWebSocket;
import io.bertgateway.rpc.testing.SampleGateway;

/** The sample gateway on TCP, WebSocket and HTTP. */
final class TestGateway extends SampleGateway {

	final TcpListener tcp;

	private @Nullable DisposableServer web;

	Duration pingInterval = Duration.ofSeconds(30);

	Duration takeOverDelay = Duration.ZERO;

	final Sinks.Empty<Void> sessionEnd = Sinks.empty();

	TestGateway() {
		this((builder) -> builder);
	}

	TestGateway(UnaryOperator<Gateway.Builder> settings) {
		super(settings);
		this.tcp = listen((listener) -> listener.dialect(Dialect.ERLANG));
	}

	static TestGateway limited(UnaryOperator<GatewayLimits.Builder> limits) {
		return new TestGateway((builder) -> builder.limits(limits.apply(GatewayLimits.builder()).build()));
	}

	TcpListener listen(UnaryOperator<TcpListener.Builder> settings) {
		return settings.apply(this.gateway.listener().address(InetAddress.getLoopbackAddress()).port(0))
			.build()
			.start();
	}

	int webPort() {
		if (this.web == null) {
			this.web = new NettyRoutes(this.gateway, this.pingInterval, this.takeOverDelay, this.sessionEnd.asMono())
				.bind();
		}
		return this.web.port();
	}

	RawClient connect() throws IOException {
		return connect(Transport.TCP);
	}

	RawClient connect(Transport transport) throws IOException {
		return keep((transport == Transport.TCP) ? RawClient.tcp(this.tcp.port())
				: new RawWebSocket(webPort(), transport == Transport.BASE64));
	}

	RawWebSocket webSocket() throws IOException {
		return (RawWebSocket) connect(Transport.BINARY);
	}

	@Override
	public void close() throws IOException {
		super.close();
		if (this.web != null) {
			this.web.disposeNow();
		}
	}

	enum Transport {

		TCP, BINARY, BASE64

	}

}
