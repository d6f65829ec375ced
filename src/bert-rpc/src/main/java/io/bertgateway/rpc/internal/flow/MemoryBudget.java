package io.bertgateway.rpc.internal.flow;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/** The memory of one gateway, and how it is shared out. Safe on any thread. */
public final class MemoryBudget {

	private final AtomicLong overdrafts = new AtomicLong();

	private final Map<Owner, Share> owned = new ConcurrentHashMap<>();

	private final Map<Owner, Share> queues = new ConcurrentHashMap<>();

	private final Function<Standing, Share> shares;

	private final Share whole;

	private final Runnable onRefusal;

	/**
	 * Creates a budget.
	 * @param onRefusal is told of each lease that found no room
	 */
	public MemoryBudget(long max, Runnable onRefusal) {
		Share whole = new Share(Budget.UNLIMITED, max, MemoryBudget::staySilent);
		Share guests = new Share(whole.withoutReserve(), Standing.GUEST.partOf(max), MemoryBudget::staySilent);
		this.whole = whole;
		this.shares = (standing) -> (standing == Standing.GUEST) ? guests : whole;
		this.onRefusal = onRefusal;
	}

	public long used() {
		return this.whole.used() + this.overdrafts.get();
	}

	/** Returns the budget of a new connection. It needs no closing; its leases do. */
	public Account open(Standing standing) {
		return new Account(this.shares, standing, this.overdrafts, this.onRefusal);
	}

	/**
	 * Returns what an upstream, a node or a pool may hold for callers of one standing:
	 * three quarters of what those callers may.
	 * @param owner an object that lives as long as the gateway does
	 */
	public Budget shareOf(Object owner, Standing standing) {
		return ownedBy(owner, standing);
	}

	/**
	 * Returns the room for requests that wait for such an owner: two thirds of its share.
	 * Their connections have leased them, so they count there and nowhere else.
	 */
	public Budget queueOf(Object owner, Standing standing) {
		Share share = ownedBy(owner, standing);
		return this.queues.computeIfAbsent(new Owner(owner, standing),
				(absent) -> new Share(share.tally(), share.max() - share.max() / 3, MemoryBudget::staySilent));
	}

	private Share ownedBy(Object owner, Standing standing) {
		Share share = this.shares.apply(standing);
		return this.owned.computeIfAbsent(new Owner(owner, standing),
				(absent) -> new Share(share, share.max() - share.max() / 4, MemoryBudget::staySilent));
	}

	/** Those who draw on a share report a refusal themselves. */
	private static void staySilent() {
	}

	private record Owner(Object owner, Standing standing) {
	}

}
