package io.bertgateway.rpc.internal.flow;

import java.util.concurrent.atomic.AtomicLongFieldUpdater;

import org.jspecify.annotations.Nullable;

/**
 * The right to hold some bytes. One object owns it at a time, and only the owner changes
 * its size. Closing is safe on any thread and more than once; a closed lease stays empty.
 */
public final class Lease implements AutoCloseable {

	private static final AtomicLongFieldUpdater<Lease> SIZE = AtomicLongFieldUpdater.newUpdater(Lease.class, "size");

	private static final long CLOSED = -1;

	private final Budget budget;

	private volatile long size;

	private Lease(Budget budget, long size) {
		this.budget = budget;
		SIZE.lazySet(this, size);
	}

	/** Returns a lease of no bytes, which can grow. */
	public static Lease empty(Budget budget) {
		return new Lease(budget, 0);
	}

	/** Returns a lease of so many bytes, or null if the budget has no room. */
	public static @Nullable Lease tryOf(Budget budget, long bytes) {
		return budget.tryTake(bytes, bytes) ? new Lease(budget, bytes) : null;
	}

	/** Returns a lease for something small that cannot be refused, such as an error. */
	public static Lease force(Budget budget, long bytes) {
		budget.take(bytes);
		return new Lease(budget, bytes);
	}

	public long size() {
		return Math.max(this.size, 0);
	}

	/** Adds bytes, unless the budget has no room or this is closed. */
	public boolean tryGrow(long bytes) {
		long size = this.size;
		return size != CLOSED && this.budget.tryTake(bytes, size + bytes) && add(bytes);
	}

	/** Adds bytes that cannot be refused. */
	public void forceGrow(long bytes) {
		this.budget.take(bytes);
		add(bytes);
	}

	/** Gives back so many bytes, or all if it has fewer. */
	public void shrink(long bytes) {
		long size = this.size;
		long less = Math.min(size, bytes);
		if (less > 0 && SIZE.compareAndSet(this, size, size - less)) {
			this.budget.giveBack(less);
		}
	}

	/** Grows or shrinks to a size, and tells whether it could. */
	public boolean tryResize(long bytes) {
		long more = bytes - size();
		if (more > 0) {
			return tryGrow(more);
		}
		shrink(-more);
		return true;
	}

	/** Takes over the bytes of another lease, which is closed by that. */
	public void absorb(Lease other) {
		if (other.budget != this.budget) {
			forceGrow(other.size());
			other.close();
			return;
		}
		long bytes = SIZE.getAndSet(other, CLOSED);
		if (bytes > 0) {
			add(bytes);
		}
	}

	// Nobody but the owner changes the size, so a lost race was one with close().
	private boolean add(long taken) {
		long size = this.size;
		if (size != CLOSED && SIZE.compareAndSet(this, size, size + taken)) {
			return true;
		}
		this.budget.giveBack(taken);
		return false;
	}

	@Override
	public void close() {
		long size = SIZE.getAndSet(this, CLOSED);
		if (size > 0) {
			this.budget.giveBack(size);
		}
	}

}
