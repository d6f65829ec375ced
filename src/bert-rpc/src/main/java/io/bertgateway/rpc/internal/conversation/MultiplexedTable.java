package io.bertgateway.rpc.internal.conversation;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.exchange.Outlet;
import io.bertgateway.rpc.internal.exchange.ServerExchange;

/** The wrapped requests, which run side by side. */
final class MultiplexedTable {

	// A tree, since the Ids are the client's choice, and so are their hash codes.
	private final Map<Term, ServerExchange> exchanges = new TreeMap<>();

	private final Supervisor supervisor;

	private final Outlet outlet;

	/** Whether some exchange has found the outlet full, and waits for it. */
	private boolean heldUp;

	MultiplexedTable(Supervisor supervisor, Outlet outlet) {
		this.supervisor = supervisor;
		this.outlet = outlet;
	}

	@Nullable ServerExchange get(Term id) {
		return this.exchanges.get(id);
	}

	@Nullable ServerExchange remove(Term id) {
		return this.exchanges.remove(id);
	}

	void start(Term id, ServerExchange exchange) {
		this.exchanges.put(id, exchange);
		exchange.start();
		proceed(id, exchange);
	}

	/** Moves an exchange on, unless it has ended. */
	void proceed(ServerExchange exchange) {
		Term id = Objects.requireNonNull(exchange.id());
		if (this.exchanges.get(id) == exchange) {
			proceed(id, exchange);
		}
	}

	private void proceed(Term id, ServerExchange exchange) {
		if (exchange.proceed()) {
			this.exchanges.remove(id);
			this.supervisor.conclude(exchange);
		}
		else {
			this.heldUp |= !this.outlet.isFree();
			this.supervisor.watch(exchange);
		}
	}

	/** Moves all on if they have waited for the outlet and it is free again. */
	void resume() {
		if (this.heldUp && this.outlet.isFree()) {
			this.heldUp = false;
			all().forEach(this::proceed);
		}
	}

	void watchAll() {
		all().forEach(this.supervisor::watch);
	}

	boolean hasOnlySubscriptions() {
		return isEmpty() || this.exchanges.values().stream().allMatch(ServerExchange::isSubscription);
	}

	int size() {
		return this.exchanges.size();
	}

	boolean isEmpty() {
		return this.exchanges.isEmpty();
	}

	List<ServerExchange> all() {
		return List.copyOf(this.exchanges.values());
	}

	void clear() {
		this.exchanges.clear();
	}

}
