package io.bertgateway.rpc.internal.conversation;

import java.util.concurrent.atomic.AtomicLong;

/**
 * The memory that all connections may hold together. Large holders are refused first, so
 * that small calls go on while the budget is nearly used up.
 */
public final class MemoryBudget {

	/**
	 * What a connection may always hold, and the step in which it draws on the budget.
	 */
	private static final long STEP = 8 * 1024;

	private static final long SMALL = 256 * 1024;

	private final AtomicLong used = new AtomicLong();

	private final long max;

	MemoryBudget(long max) {
		this.max = max;
	}

	public long used() {
		return this.used.get();
	}

	Account open() {
		return new Account();
	}

	/** Frees what {@link Account#detach} left in the budget. Safe on any thread. */
	void release(long bytes) {
		this.used.addAndGet(-bytes);
	}

	/** One connection's share. It belongs to the connection's event loop. */
	public final class Account {

		private long held;

		private long drawn;

		private boolean closed;

		public boolean tryCharge(long bytes) {
			long wanted = this.held + bytes;
			if (wanted > this.drawn && !draw(wanted, ceilingFor(wanted))) {
				return false;
			}
			this.held = wanted;
			return true;
		}

		/** Charges what exists already and cannot be refused. */
		public void charge(long bytes) {
			this.held += bytes;
			if (this.held > this.drawn) {
				draw(this.held, Long.MAX_VALUE);
			}
		}

		public void release(long bytes) {
			this.held -= bytes;
			if (!this.closed && (this.held == 0 || this.drawn - this.held > 2 * STEP)) {
				MemoryBudget.this.release(this.drawn - this.held);
				this.drawn = this.held;
			}
		}

		long held() {
			return this.held;
		}

		/** Leaves a charge in the budget for work that outlives the connection. */
		void detach(long bytes) {
			MemoryBudget.this.used.addAndGet(bytes);
			release(bytes);
		}

		void close() {
			MemoryBudget.this.release(this.drawn);
			this.drawn = 0;
			this.closed = true;
		}

		private long ceilingFor(long wanted) {
			long max = MemoryBudget.this.max;
			if (wanted <= STEP) {
				return Long.MAX_VALUE;
			}
			return (wanted <= SMALL) ? max : max - max / 8;
		}

		private boolean draw(long wanted, long ceiling) {
			if (this.closed) {
				return false;
			}
			long more = (wanted + STEP - 1) / STEP * STEP - this.drawn;
			if (MemoryBudget.this.used.addAndGet(more) > ceiling) {
				MemoryBudget.this.release(more);
				return false;
			}
			this.drawn += more;
			return true;
		}

	}

}
