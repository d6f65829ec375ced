package io.bertgateway.rpc.client;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertRpcException;

/** Spreads requests over a client's addresses and passes over those that are down. */
final class Router {

	private final ClientSettings settings;

	private final List<Endpoint> endpoints;

	private final AtomicInteger turn = new AtomicInteger();

	private Router(List<Endpoint> endpoints, ClientSettings settings) {
		this.settings = settings;
		this.endpoints = endpoints;
	}

	static Router of(List<Address> addresses, ClientSettings settings) {
		return new Router(addresses.stream().distinct().map((address) -> new Endpoint(address, settings)).toList(),
				settings);
	}

	List<AddressStatus> status() {
		return this.endpoints.stream().map(Endpoint::status).toList();
	}

	Mono<List<AddressStatus>> check() {
		return Flux.fromIterable(this.endpoints).flatMapSequential(this::check).collectList();
	}

	private Mono<AddressStatus> check(Endpoint endpoint) {
		AddressStatus known = endpoint.status();
		if (known.isUp() && known.connections() > 0) {
			return Mono.just(known);
		}
		BertRequest request = BertRequest.of("Auth", "auth")
			.timeout(this.settings.connectTimeout().plus(this.settings.maxBackoff()));
		Router alone = new Router(List.of(endpoint), this.settings);
		return Flux.create((sink) -> new Exchange(Exchange.Kind.CONNECT, request, alone, sink).start())
			.then(Mono.fromSupplier(endpoint::status))
			.onErrorResume(BertRpcException.class, (failure) -> Mono.just(endpoint.status(failure)));
	}

	ClientSettings settings() {
		return this.settings;
	}

	/**
	 * Returns the next address that is up, else the one that will be tried again soonest,
	 * or null when the exchange has tried all that can carry it.
	 */
	@Nullable Endpoint choose(Exchange exchange, List<Endpoint> tried) {
		List<Endpoint> up = new ArrayList<>(this.endpoints.size());
		Endpoint soonest = null;
		for (Endpoint endpoint : this.endpoints) {
			if (tried.contains(endpoint) || (exchange.hasByteStream() && !endpoint.address().isSocket())) {
				continue;
			}
			if (endpoint.outage() == null) {
				up.add(endpoint);
			}
			else if (soonest == null || endpoint.retryAt() - soonest.retryAt() < 0) {
				soonest = endpoint;
			}
		}
		if (up.isEmpty()) {
			return soonest;
		}
		if (soonest != null) {
			// No caller should wait for an address that may still be dead.
			this.endpoints.forEach(Endpoint::probeIfDue);
		}
		return up.get((up.size() == 1) ? 0 : Math.floorMod(this.turn.getAndIncrement(), up.size()));
	}

	/** Takes the connections that logged in with this token out of use. */
	void retireConnectionsOf(Term token) {
		this.endpoints.forEach((endpoint) -> endpoint.retireConnectionsOf(token));
	}

	void close() {
		this.endpoints.forEach(Endpoint::close);
	}

	@Override
	public String toString() {
		return this.endpoints.stream().map(Endpoint::address).toList().toString();
	}

}
