package io.bertgateway.rpc.internal.flow;

import java.util.concurrent.atomic.AtomicLong;

/**
 * A bounded part of another budget. Its last eighth is kept from large holders, so that
 * small calls go on while it is nearly used up.
 */
final class Share implements Budget {

	private static final long SMALL_HOLDING = 256 * 1024;

	private final AtomicLong used;

	private final Budget whole;

	private final long max;

	private final Runnable onRefusal;

	Share(Budget whole, long max, Runnable onRefusal) {
		this(new AtomicLong(), whole, max, onRefusal);
	}

	private Share(AtomicLong used, Budget whole, long max, Runnable onRefusal) {
		this.used = used;
		this.whole = whole;
		this.max = max;
		this.onRefusal = onRefusal;
	}

	/** Returns a view for bytes that have been taken from the whole by another way. */
	Budget tally() {
		return new Share(this.used, Budget.UNLIMITED, this.max, this.onRefusal);
	}

	long used() {
		return this.used.get();
	}

	long max() {
		return this.max;
	}

	/**
	 * Returns this for takers who never get the last eighth, however little they hold.
	 */
	Budget withoutReserve() {
		return new Budget() {

			@Override
			public boolean tryTake(long bytes, long holding) {
				return Share.this.tryTake(bytes, Long.MAX_VALUE);
			}

			@Override
			public void take(long bytes) {
				Share.this.take(bytes);
			}

			@Override
			public void giveBack(long bytes) {
				Share.this.giveBack(bytes);
			}

		};
	}

	@Override
	public boolean tryTake(long bytes, long holding) {
		if (tryCount(bytes, ceilingFor(holding))) {
			if (this.whole.tryTake(bytes, holding)) {
				return true;
			}
			this.used.addAndGet(-bytes);
		}
		this.onRefusal.run();
		return false;
	}

	@Override
	public boolean couldHold(long bytes) {
		return bytes <= ceilingFor(bytes);
	}

	private long ceilingFor(long holding) {
		return (holding <= SMALL_HOLDING) ? this.max : this.max - this.max / 8;
	}

	private boolean tryCount(long bytes, long ceiling) {
		long used;
		do {
			used = this.used.get();
			if (bytes > ceiling - used) {
				return false;
			}
		}
		while (!this.used.compareAndSet(used, used + bytes));
		return true;
	}

	@Override
	public void take(long bytes) {
		this.used.addAndGet(bytes);
		this.whole.take(bytes);
	}

	@Override
	public void giveBack(long bytes) {
		this.used.addAndGet(-bytes);
		this.whole.giveBack(bytes);
	}

}
