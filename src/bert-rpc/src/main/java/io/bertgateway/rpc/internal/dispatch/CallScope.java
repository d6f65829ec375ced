package io.bertgateway.rpc.internal.dispatch;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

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

	private final CallClock clock;

	private final MemoryBudget budget;

	private final Shortages shortages;

	private final Lease request;

	private final AtomicInteger users = new AtomicInteger(1);

	private volatile @Nullable Kept kept;

	private @Nullable Map<String, Object> attributes;

	private volatile @Nullable Identity loggedIn;

	CallScope(MemoryBudget budget, Shortages shortages, Lease request, long receivedAt) {
		this.clock = new CallClock(receivedAt);
		this.budget = budget;
		this.shortages = shortages;
		this.request = request;
	}

	CallClock clock() {
		return this.clock;
	}

	MemoryBudget budget() {
		return this.budget;
	}

	Shortages shortages() {
		return this.shortages;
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
		this.kept = new Kept(lease, this.kept);
		// The last user may have left without seeing it.
		if (this.users.get() == 0) {
			lease.close();
		}
	}

	/** Adds a user, unless the call is over. */
	boolean enter() {
		return this.users.getAndUpdate((count) -> (count > 0) ? count + 1 : 0) > 0;
	}

	void leave() {
		if (this.users.decrementAndGet() == 0) {
			this.request.close();
			for (Kept next = this.kept; next != null; next = next.earlier()) {
				next.lease().close();
			}
		}
	}

	private record Kept(Lease lease, @Nullable Kept earlier) {
	}

}
