package io.bertgateway.rpc.internal.flow;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/**
 * One connection's budget. It draws on the gateway's in steps, so that most leases touch
 * no counter that other connections use. What it is given although there is no room is an
 * overdraft, which takes nothing from anybody else.
 */
public final class Account implements Budget {

	/** What a connection may always hold, which is enough to log in. */
	public static final int ALLOWANCE = 8 * 1024;

	private static final long STEP = 8 * 1024;

	/** The part of {@link #covered} that no lease has. */
	private final AtomicLong spare = new AtomicLong();

	private final Function<Standing, ? extends Budget> shares;

	private final AtomicLong allOverdrafts;

	private final Runnable onRefusal;

	private volatile Standing standing;

	/** What has been drawn on the share, and the overdraft. */
	private volatile long covered;

	private volatile long overdraft;

	Account(Function<Standing, ? extends Budget> shares, Standing standing, AtomicLong allOverdrafts,
			Runnable onRefusal) {
		this.shares = shares;
		this.standing = standing;
		this.allOverdrafts = allOverdrafts;
		this.onRefusal = onRefusal;
	}

	/** Returns what its leases hold. */
	public long held() {
		return this.covered - this.spare.get();
	}

	/** Tells whether it holds more than it was granted, and should take on nothing. */
	public boolean isOverdrawn() {
		return this.overdraft > 0 && held() > ALLOWANCE;
	}

	public Standing standing() {
		return this.standing;
	}

	/** Moves all that it holds, and will, to the share of another standing. */
	public synchronized void moveTo(Standing standing) {
		long drawn = this.covered - this.overdraft;
		this.shares.apply(this.standing).giveBack(drawn);
		this.shares.apply(standing).take(drawn);
		this.standing = standing;
	}

	@Override
	public boolean tryTake(long bytes, long holding) {
		if (trySpare(bytes) || draw(bytes, false)) {
			return true;
		}
		this.onRefusal.run();
		return false;
	}

	@Override
	public void take(long bytes) {
		if (!trySpare(bytes)) {
			draw(bytes, true);
		}
	}

	private boolean trySpare(long bytes) {
		long spare;
		do {
			spare = this.spare.get();
			if (spare < bytes) {
				return false;
			}
		}
		while (!this.spare.compareAndSet(spare, spare - bytes));
		return true;
	}

	private synchronized boolean draw(long bytes, boolean force) {
		long spare = this.spare.getAndSet(0);
		long missing = Math.max(bytes - spare, 0);
		long holding = this.covered - spare + bytes;
		long steps = (missing + STEP - 1) / STEP * STEP;
		boolean granted = true;
		if (missing == 0 || this.shares.apply(this.standing).tryTake(steps, holding)) {
			this.covered = this.covered + steps;
			spare += steps - bytes;
		}
		else if (force || holding <= ALLOWANCE) {
			this.allOverdrafts.addAndGet(missing);
			this.overdraft = this.overdraft + missing;
			this.covered = this.covered + missing;
			spare = 0;
		}
		else {
			granted = false;
		}
		keep(spare);
		return granted;
	}

	@Override
	public void giveBack(long bytes) {
		keep(bytes);
	}

	private void keep(long bytes) {
		if (isTooMuch(this.spare.addAndGet(bytes))) {
			returnSpare();
		}
	}

	private boolean isTooMuch(long spare) {
		return spare > 0 && (spare > 2 * STEP || spare == this.covered || this.overdraft > 0);
	}

	// A lease that closes meanwhile compares with the old cover, hence the second look.
	private synchronized void returnSpare() {
		do {
			long spare = this.spare.getAndSet(0);
			long repaid = Math.min(spare, this.overdraft);
			if (repaid > 0) {
				this.overdraft = this.overdraft - repaid;
				this.allOverdrafts.addAndGet(-repaid);
			}
			this.covered = this.covered - spare;
			this.shares.apply(this.standing).giveBack(spare - repaid);
		}
		while (isTooMuch(this.spare.get()));
	}

}
