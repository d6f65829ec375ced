package io.bertgateway.rpc.worker;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.internal.flow.CallMemory;
import io.bertgateway.rpc.internal.flow.Precedence;
import io.bertgateway.rpc.internal.flow.Standing;
import io.bertgateway.rpc.module.BertCall;

/**
 * The calls that wait for one pool. Those of guests go second, and get only their part of
 * it. It is safe for any thread.
 */
final class CallQueue {

	/**
	 * Workers are kept from guests only for so long after a member's call. Many pools
	 * never get one, and should use all that they have.
	 */
	private static final long RESERVE_NANOS = TimeUnit.MINUTES.toNanos(10);

	private final Line members = new Line();

	private final Line guests = new Line();

	private final Precedence precedence = new Precedence();

	private final int capacity;

	private final int workersForGuests;

	private long reservedUntil = System.nanoTime();

	private int guestsAtWork;

	private int waitingWorkers;

	private boolean closed;

	private volatile int highSize;

	private volatile int lowSize;

	CallQueue(int capacity, int workers) {
		this.capacity = capacity;
		this.workersForGuests = (int) Math.max(1, Math.min(workers - 1, Standing.GUEST.partOf(workers)));
	}

	int highSize() {
		return this.highSize;
	}

	int lowSize() {
		return this.lowSize;
	}

	/** Throws unless another call would be admitted now. */
	void checkRoom(BertCall call) {
		change(() -> {
			if (this.closed) {
				throw stopped(call);
			}
			CallMemory caller = CallMemory.of(call);
			int waiting = this.highSize + this.lowSize - this.waitingWorkers;
			if (waiting >= this.capacity
					|| lineOf(call).size() - this.waitingWorkers >= caller.standing().partOf(this.capacity)) {
				caller.reportBusyWorkers();
				throw new BertServerException(503, "All workers of " + call.module() + " are busy, and " + waiting
						+ " calls are waiting (max-queued)");
			}
		});
	}

	private static BertRpcException stopped(BertCall call) {
		return new BertServerException(503, "The workers of " + call.module() + " have stopped");
	}

	/** Adds a call. A cast has been accepted already, so it is let in even when full. */
	void add(QueuedCall queued) {
		change(() -> {
			if (this.closed || queued.call.kind() != BertCall.Kind.CAST) {
				checkRoom(queued.call);
			}
			queued.call.clock().markQueued();
			laneOf(queued).addLast(queued);
			if (!isGuest(queued.call)) {
				this.reservedUntil = System.nanoTime() + RESERVE_NANOS;
			}
			notify();
		});
	}

	/** Takes back a call that never reached its worker. */
	void putBack(QueuedCall queued) {
		try {
			change(() -> {
				if (this.closed) {
					throw stopped(queued.call);
				}
				queued.call.clock().markQueued();
				laneOf(queued).addFirst(queued);
				notify();
			});
		}
		catch (BertRpcException ex) {
			queued.fail(ex);
		}
	}

	void remove(QueuedCall queued) {
		change(() -> laneOf(queued).remove(queued));
	}

	/** Waits for a call, or returns null once the worker is no longer wanted. */
	synchronized @Nullable QueuedCall take(BooleanSupplier wanted) {
		this.waitingWorkers++;
		try {
			while (wanted.getAsBoolean() && !this.closed) {
				QueuedCall queued = poll();
				if (queued == null) {
					wait();
				}
				else if (!queued.isOver()) {
					this.guestsAtWork += isGuest(queued.call) ? 1 : 0;
					return queued;
				}
			}
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
		finally {
			this.waitingWorkers--;
		}
		// This worker may have used up the signal for a call.
		notify();
		return null;
	}

	/** Notes that the worker which took a call is done with it. */
	void finished(QueuedCall queued) {
		if (isGuest(queued.call)) {
			change(() -> {
				this.guestsAtWork--;
				if (this.guests.size() > 0) {
					notify();
				}
			});
		}
	}

	private @Nullable QueuedCall poll() {
		boolean openToGuests = this.closed || this.guestsAtWork < this.workersForGuests
				|| System.nanoTime() - this.reservedUntil >= 0;
		boolean guest = this.precedence.picksSecond(this.members.size() > 0, openToGuests && this.guests.size() > 0);
		QueuedCall queued = (guest ? this.guests : this.members).poll();
		publishSizes();
		return queued;
	}

	/** Has the waiting workers ask again whether they are wanted. */
	void wake() {
		change(this::notifyAll);
	}

	/** Fails the waiting calls and all later ones. */
	void close() {
		List<QueuedCall> left = new ArrayList<>();
		change(() -> {
			this.closed = true;
			for (QueuedCall queued = poll(); queued != null; queued = poll()) {
				left.add(queued);
			}
			notifyAll();
		});
		left.forEach((queued) -> queued.fail(stopped(queued.call)));
	}

	private static boolean isGuest(BertCall call) {
		return CallMemory.of(call).standing() == Standing.GUEST;
	}

	private Line lineOf(BertCall call) {
		return isGuest(call) ? this.guests : this.members;
	}

	private Deque<QueuedCall> laneOf(QueuedCall queued) {
		Line line = lineOf(queued.call);
		return queued.call.lowPriority() ? line.low : line.high;
	}

	private synchronized void change(Runnable change) {
		change.run();
		publishSizes();
	}

	private void publishSizes() {
		this.highSize = this.members.high.size() + this.guests.high.size();
		this.lowSize = this.members.low.size() + this.guests.low.size();
	}

	/** The calls of one standing, in two priorities. */
	private static final class Line {

		final Deque<QueuedCall> high = new ArrayDeque<>();

		final Deque<QueuedCall> low = new ArrayDeque<>();

		private final Precedence precedence = new Precedence();

		int size() {
			return this.high.size() + this.low.size();
		}

		@Nullable QueuedCall poll() {
			return (this.precedence.picksSecond(!this.high.isEmpty(), !this.low.isEmpty()) ? this.low : this.high)
				.poll();
		}

	}

}
