package io.bertgateway.rpc.client;

import java.util.Objects;
import java.util.function.Consumer;

import javax.net.ssl.SSLParameters;

import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.tcp.TcpClient;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.node.internal.Epmd;
import io.bertgateway.rpc.node.internal.LocalNode;

/** Opens connections to one address, each within the connect timeout. */
final class Connector {

	/**
	 * Netty's first use unpacks a native library and reads the resolver's files. Should
	 * that fail, dialling says why.
	 */
	private static final Mono<Void> WARM_UP = Mono.defer(() -> TcpClient.newConnection().warmup())
		.subscribeOn(Schedulers.boundedElastic())
		.onErrorComplete()
		.cache();

	private final Address address;

	private final ClientSettings settings;

	private final boolean multiplexed;

	private final @Nullable LocalNode localNode;

	Connector(Address address, ClientSettings settings, boolean multiplexed) {
		this.address = address;
		this.settings = settings;
		this.multiplexed = multiplexed;
		this.localNode = address.isNode() ? new LocalNode(address.host()) : null;
	}

	/**
	 * Hands a link that is ready for requests to the owner, on the link's event loop, or
	 * fails with a {@link BertRpcException}.
	 */
	Mono<Void> connect(Consumer<Link> owner) {
		Disposable.Composite attempt = Disposables.composite();
		Mono<Term> tokens = this.settings.token();
		Mono<Link> link = (tokens == null) ? Mono.defer(() -> dial(null, attempt))
				: tokens.switchIfEmpty(Mono.error(() -> new IllegalStateException("The token source gave no token")))
					.flatMap((token) -> dial(token, attempt));
		return WARM_UP.then(link.timeout(this.settings.connectTimeout()))
			.doOnNext(owner)
			.doOnError((failure) -> attempt.dispose())
			.onErrorMap((failure) -> !(failure instanceof BertRpcException), this::explain)
			.then();
	}

	private Mono<Link> dial(@Nullable Term token, Disposable.Composite attempt) {
		Mono<Integer> port = (this.address.port() > 0) ? Mono.just(this.address.port())
				: Epmd.portOf(this.address.node(), this.address.host(), this.settings.epmdPort());
		return port.flatMap((found) -> this.settings.tls(this.address)
			.flatMap((tls) -> dial(found, tls.orElse(null), token, attempt)));
	}

	private Mono<Link> dial(int port, @Nullable SslContext tls, @Nullable Term token, Disposable.Composite attempt) {
		return Mono.create((sink) -> TcpClient.newConnection()
			.host(this.address.host())
			.port(port)
			.option(ChannelOption.SO_KEEPALIVE, true)
			.option(ChannelOption.CONNECT_TIMEOUT_MILLIS,
					(int) Math.min(Integer.MAX_VALUE, 2 * this.settings.connectTimeout().toMillis() + 1))
			.doOnChannelInit((observer, channel, remote) -> {
				Disposable closing = channel::close;
				if (!attempt.add(closing)) {
					return;
				}
				try {
					if (tls != null) {
						Link.append(channel, secure(channel, tls));
					}
					new Opening(this.address, this.settings, token, this.multiplexed, sink).install(channel,
							this.localNode);
				}
				catch (RuntimeException ex) {
					sink.error(ex);
				}
			})
			.connect()
			.subscribe(null, sink::error));
	}

	private SslHandler secure(Channel channel, SslContext context) {
		SslHandler handler = context.newHandler(channel.alloc(), this.address.host(), this.address.port());
		SSLParameters parameters = handler.engine().getSSLParameters();
		parameters.setEndpointIdentificationAlgorithm("HTTPS");
		handler.engine().setSSLParameters(parameters);
		handler.setHandshakeTimeoutMillis(0);
		return handler;
	}

	private BertConnectionException explain(Throwable failure) {
		String reason = (failure instanceof java.util.concurrent.TimeoutException)
				? "not ready within " + this.settings.connectTimeout().toMillis() + " ms" : describe(failure);
		return new BertConnectionException("Cannot connect to " + this.address + ": " + reason, false, failure);
	}

	static String describe(Throwable failure) {
		Throwable reason = (failure instanceof io.netty.handler.codec.CodecException && failure.getCause() != null)
				? failure.getCause() : failure;
		return Objects.requireNonNullElse(reason.getMessage(), reason.getClass().getSimpleName());
	}

}
