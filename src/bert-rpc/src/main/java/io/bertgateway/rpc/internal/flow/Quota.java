package io.bertgateway.rpc.internal.flow;

import java.util.HashMap;
import java.util.Map;

/**
 * Shares out something that is counted, such as threads. A holder gets more only while it
 * has less than a multiple of what is free, so none ever has all. Safe on any thread.
 */
public final class Quota {

	/** One guest holder gets three quarters of what is left to guests. */
	private static final int GUEST_MULTIPLE = 3;

	private final Map<Object, Long> ofGuests = new HashMap<>();

	private final Map<Object, Long> ofMembers = new HashMap<>();

	private final long max;

	private final int multiple;

	private long used;

	private long usedByGuests;

	/**
	 * Creates a quota.
	 * @param multiple 1 lets one holder have half, and 3 three quarters
	 */
	public Quota(long max, int multiple) {
		this.max = max;
		this.multiple = multiple;
	}

	public synchronized long used() {
		return this.used;
	}

	/** What guests have of a holder does not count against its members. */
	public synchronized boolean tryTake(Object holder, Standing standing, long amount) {
		boolean guest = standing == Standing.GUEST;
		Map<Object, Long> holdings = guest ? this.ofGuests : this.ofMembers;
		long held = holdings.getOrDefault(holder, 0L);
		if (!fits(held, amount, this.max - this.used, this.multiple)
				|| (guest && !fits(held, amount, standing.partOf(this.max) - this.usedByGuests, GUEST_MULTIPLE))) {
			return false;
		}
		holdings.put(holder, held + amount);
		this.used += amount;
		this.usedByGuests += guest ? amount : 0;
		return true;
	}

	private static boolean fits(long held, long amount, long free, int multiple) {
		return amount <= free && (held == 0 || (held + amount - 1) / multiple <= free - amount);
	}

	public synchronized void giveBack(Object holder, Standing standing, long amount) {
		boolean guest = standing == Standing.GUEST;
		(guest ? this.ofGuests : this.ofMembers).computeIfPresent(holder,
				(same, held) -> (held > amount) ? held - amount : null);
		this.used -= amount;
		this.usedByGuests -= guest ? amount : 0;
	}

	/** Returns one holder's part as a budget for leases, which are never forced. */
	public Budget budgetOf(Object holder, Standing standing) {
		return new Budget() {

			@Override
			public boolean tryTake(long amount, long holding) {
				return Quota.this.tryTake(holder, standing, amount);
			}

			@Override
			public void take(long amount) {
				throw new UnsupportedOperationException("A quota has no overdraft");
			}

			@Override
			public void giveBack(long amount) {
				Quota.this.giveBack(holder, standing, amount);
			}

		};
	}

}
