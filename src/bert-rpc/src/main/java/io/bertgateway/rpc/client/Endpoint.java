package io.bertgateway.rpc.client;

import java.time.Duration;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.client.ClientExchange.Kind;

/** One address: its connections, and the checks whether its server is up. */
final class Endpoint implements ClientExchange.Routes {

	private final Address address;

	private final ClientSettings settings;

	private final KnownServer server;

	private final Pool plain;

	private final Pool multiplexed;

	/** A probe must not wait behind the calls that it asks about. */
	private final Pool probes;

	/** Whoever asks while a probe is under way joins it. */
	private final Mono<Void> probe;

	Endpoint(Address address, ClientSettings settings) {
		this.address = address;
		this.settings = settings;
		this.server = new KnownServer(address, settings);
		this.plain = new Pool(this.server, new Connector(address, settings, false), false);
		this.probes = new Pool(this.server, new Connector(address, settings, false), false);
		this.multiplexed = new Pool(this.server,
				new Connector(address.isHttp() ? address.webSocket() : address, settings, true), true);
		this.probe = Mono.defer(this::askForSignOfLife).cache(Duration.ZERO);
	}

	Address address() {
		return this.address;
	}

	KnownServer server() {
		return this.server;
	}

	@Override
	public boolean submit(ClientExchange exchange, List<Address> tried) {
		if (tried.contains(this.address)) {
			return false;
		}
		poolFor(exchange).submit(exchange);
		return true;
	}

	private Pool poolFor(ClientExchange exchange) {
		if (exchange.hasByteStream()) {
			return this.plain;
		}
		if (exchange.kind() == Kind.PROBE && !this.address.isNode()) {
			return this.probes;
		}
		boolean needsMultiplexing = exchange.kind() == Kind.SUBSCRIBE
				|| (this.address.isHttp() && !exchange.request().infoPackets().isEmpty());
		return needsMultiplexing ? this.multiplexed : usualPool();
	}

	private Pool usualPool() {
		return (this.settings.multiplex() || this.address.isNode()) ? this.multiplexed : this.plain;
	}

	AddressStatus status() {
		return status(this.server.outage());
	}

	private AddressStatus status(@Nullable BertRpcException failure) {
		return new AddressStatus(this.address.toString(), (failure != null) ? failure.detail() : null,
				this.plain.connections() + this.multiplexed.connections(),
				this.plain.inFlight() + this.multiplexed.inFlight(), this.plain.queued() + this.multiplexed.queued());
	}

	Mono<AddressStatus> check() {
		AddressStatus known = status();
		if (this.server.isSilent() || this.server.isDoubted()) {
			return this.probe.then(Mono.fromSupplier(this::status));
		}
		if (known.isUp() && known.connections() > 0) {
			return Mono.just(known);
		}
		BertRequest request = BertRequest.of("Auth", "auth")
			.timeout(this.settings.connectTimeout().plus(this.settings.maxBackoff()));
		return ClientExchange.run(Kind.CONNECT, request, Map.of(), this.settings, this)
			.then(Mono.fromSupplier(this::status))
			.onErrorResume(BertRpcException.class, (failure) -> Mono.just(status(failure)));
	}

	void probeIfDue() {
		if (this.server.outage() == null || System.nanoTime() - this.server.retryAt() < 0) {
			return;
		}
		if (this.server.isSilent()) {
			this.probe.subscribe();
		}
		else {
			usualPool().probe();
		}
	}

	/**
	 * Tells a frozen server from a slow function, by a call that is answered at once. An
	 * error will do as well.
	 */
	private Mono<Void> askForSignOfLife() {
		BertRequest request = this.address.isNode() ? BertRequest.of("erlang", "node")
				: BertRequest.of("Meta", "modules");
		long askedAt = System.nanoTime();
		return ClientExchange
			.run(Kind.PROBE, request.timeout(this.settings.connectTimeout()), Map.of(), this.settings, this)
			.doOnError(BertConnectionException.class, (failure) -> {
				if (failure instanceof BertTimeoutException) {
					this.server.ignoredProbe(askedAt);
				}
				else if (failure.mayHaveRun()) {
					this.server.reacted();
				}
			})
			.onErrorComplete()
			.then();
	}

	@Override
	public void retireConnectionsOf(Term token) {
		this.plain.retireConnectionsOf(token);
		this.multiplexed.retireConnectionsOf(token);
	}

	void close() {
		this.plain.close();
		this.multiplexed.close();
		this.probes.close();
	}

}
