package io.bertgateway.rpc.server;

import java.net.InetAddress;

import org.junit.jupiter.api.Nested;
import reactor.netty.DisposableServer;

import io.bertgateway.core.Dialect;
import io.bertgateway.rpc.testing.ConnectionContract;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawHttpClient;
import io.bertgateway.rpc.testing.RawWebSocket;
import io.bertgateway.rpc.testing.TransportContract;

/** The one suite, on each transport of this module. */
class TransportTests {

	@Nested
	class Tcp extends ConnectionContract {

		@Override
		protected Entrance serve(Gateway gateway) {
			TcpListener listener = gateway.listener()
				.address(InetAddress.getLoopbackAddress())
				.port(0)
				.dialect(Dialect.ERLANG)
				.build()
				.start();
			return new Entrance(() -> RawClient.tcp(listener.port()), listener::stop);
		}

	}

	@Nested
	class BinaryWebSocket extends ConnectionContract {

		@Override
		protected Entrance serve(Gateway gateway) {
			DisposableServer web = new NettyRoutes(gateway).bind();
			return new Entrance(() -> new RawWebSocket(web.port(), false), web::disposeNow);
		}

	}

	@Nested
	class Base64WebSocket extends ConnectionContract {

		@Override
		protected Entrance serve(Gateway gateway) {
			DisposableServer web = new NettyRoutes(gateway).bind();
			return new Entrance(() -> new RawWebSocket(web.port(), true), web::disposeNow);
		}

	}

	@Nested
	class Http extends TransportContract {

		@Override
		protected Entrance serve(Gateway gateway) {
			DisposableServer web = new NettyRoutes(gateway).bind();
			return new Entrance(() -> new RawHttpClient(web.port()), web::disposeNow);
		}

	}

}
