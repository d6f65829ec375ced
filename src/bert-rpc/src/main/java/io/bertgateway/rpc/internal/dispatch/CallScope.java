package io.bertgateway.rpc.internal.dispatch;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.flow.MemoryBudget;
import io.bertgateway.rpc.module.CallClock;
import io.bertgateway.rpc.module.Identity;

/**
 * What a call and its changed copies share. It owns the call's leases, and closes them
 * when the last user has left: the exchange, a cast, or a function that still has its
 * thread. Safe on any thread.
 */
final class CallScope {

	private final CallClock clock = new CallClock(System.nanoTime());

	private final MemoryBudget budget;

	private final Lease request;

	private List<Lease> kept = List.of();

	private int users = 1;

	private @Nullable Map<String, Object> attributes;

	private volatile @Nullable Identity loggedIn;

	CallScope(MemoryBudget budget, Lease request) {
		this.budget = budget;
		this.request = request;
	}

	CallClock clock() {
		return this.clock;
	}

	MemoryBudget budget() {
		return this.budget;
	}

	long requestSize() {
		return this.request.size();
	}

	synchronized Map<String, Object> attributes() {
		if (this.attributes == null) {
			this.attributes = new ConcurrentHashMap<>();
		}
		return this.attributes;
	}

	void logIn(Identity identity) {
		this.loggedIn = identity;
	}

	@Nullable Identity loggedIn() {
		return this.loggedIn;
	}

	synchronized void keep(Lease lease) {
		if (this.users == 0) {
			lease.close();
			return;
		}
		if (this.kept.isEmpty()) {
			this.kept = new ArrayList<>(2);
		}
		this.kept.add(lease);
	}

	/** Adds a user, unless the call is over. */
	synchronized boolean enter() {
		if (this.users == 0) {
			return false;
		}
		this.users++;
		return true;
	}

	synchronized void leave() {
		if (--this.users == 0) {
			this.request.close();
			this.kept.forEach(Lease::close);
		}
	}

}
