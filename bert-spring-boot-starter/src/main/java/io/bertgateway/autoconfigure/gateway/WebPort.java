package io.bertgateway.autoconfigure.gateway;

import java.net.InetSocketAddress;
import java.time.Duration;

import io.netty.handler.ssl.SslHandler;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import org.springframework.util.ClassUtils;
import org.springframework.web.reactive.function.server.HandlerStrategies;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.server.WebFilter;
import reactor.netty.DisposableServer;
import reactor.netty.NettyPipeline;
import reactor.netty.http.server.HttpServer;

import io.bertgateway.autoconfigure.internal.CallerAddresses;
import io.bertgateway.rpc.internal.transport.Tls;

/** Serves the gateway's routes on a Reactor Netty port of their own. */
final class WebPort {

	private final HttpServer server;

	private volatile @Nullable DisposableServer bound;

	WebPort(RouterFunction<?> routes, WebFilter cors, InetSocketAddress address, @Nullable SslEngines tls,
			CallerAddresses addresses, Duration idleTimeout) {
		if (tls != null) {
			Tls.load();
		}
		HttpHandler handler = RouterFunctions.toHttpHandler(routes,
				HandlerStrategies.builder().webFilter(new CallerAddressFilter(addresses)).webFilter(cors).build());
		this.server = (addresses.isAsked() ? forwarding(addresses) : HttpServer.create()).bindAddress(() -> address)
			.idleTimeout(idleTimeout)
			.handle(new ReactorHttpHandlerAdapter(handler))
			.doOnChannelInit((observer, channel, remote) -> {
				if (tls != null) {
					channel.pipeline().addFirst(NettyPipeline.SslHandler, new SslHandler(tls.get()));
				}
			});
	}

	/** Reads forwarded headers as the application's own server would. */
	@SuppressWarnings({ "deprecation", "removal" })
	private static HttpServer forwarding(CallerAddresses addresses) {
		// Before 1.4, Reactor Netty reads both kinds of header.
		return ClassUtils.hasMethod(HttpServer.class, "forwarded", boolean.class, boolean.class)
				? HttpServer.create().forwarded(addresses.isRfc7239(), addresses.usesPrefix())
				: HttpServer.create().forwarded(true);
	}

	int start() {
		DisposableServer bound = this.server.bindNow();
		this.bound = bound;
		return bound.port();
	}

	/** Stops accepting. Open connections stay. */
	void stop() {
		DisposableServer bound = this.bound;
		this.bound = null;
		if (bound != null) {
			bound.disposeNow();
		}
	}

	/** Makes the port, so that its users need none of WebFlux's classes. */
	@FunctionalInterface
	interface Factory {

		WebPort create();

	}

}
