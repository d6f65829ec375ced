package io.bertgateway.rpc.client;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;

/** Spreads requests over a client's addresses and passes over those that are down. */
final class Router implements ClientExchange.Routes {

	private final List<Endpoint> endpoints;

	private final AtomicInteger turn = new AtomicInteger();

	Router(List<Address> addresses, ClientSettings settings) {
		this.endpoints = addresses.stream().distinct().map((address) -> new Endpoint(address, settings)).toList();
	}

	List<AddressStatus> status() {
		return this.endpoints.stream().map(Endpoint::status).toList();
	}

	Mono<List<AddressStatus>> check() {
		return Flux.fromIterable(this.endpoints).flatMapSequential(Endpoint::check).collectList();
	}

	@Override
	public boolean submit(ClientExchange exchange, List<Address> tried) {
		Endpoint endpoint = choose(exchange, tried);
		return endpoint != null && endpoint.submit(exchange, tried);
	}

	/**
	 * Returns the next address that is up, else the one that will be tried again soonest,
	 * or null when the exchange has tried all that can carry it.
	 */
	private @Nullable Endpoint choose(ClientExchange exchange, List<Address> tried) {
		List<Endpoint> up = new ArrayList<>(this.endpoints.size());
		Endpoint soonest = null;
		for (Endpoint endpoint : this.endpoints) {
			if (tried.contains(endpoint.address()) || (exchange.hasByteStream() && !endpoint.address().isSocket())) {
				continue;
			}
			if (endpoint.server().outage() == null) {
				up.add(endpoint);
			}
			else if (soonest == null || endpoint.server().retryAt() - soonest.server().retryAt() < 0) {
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

	@Override
	public void retireConnectionsOf(Term token) {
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
