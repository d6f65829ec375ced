package io.bertgateway.rpc.worker;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.module.BertCall;

/**
 * The calls that wait for one pool, in two priorities. It is safe for any thread.
 */
final class CallQueue {

	/** How many calls of high priority may pass one of low priority. */
	static final int MAX_OVERTAKING = 16;

	private final Deque<QueuedCall> high = new ArrayDeque<>();

	private final Deque<QueuedCall> low = new ArrayDeque<>();

	private final int capacity;

	private int overtaking;

	private int waitingWorkers;

	private boolean closed;

	private volatile int highSize;

	private volatile int lowSize;

	CallQueue(int capacity) {
		this.capacity = capacity;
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
			if (this.highSize + this.lowSize - this.waitingWorkers >= this.capacity) {
				throw new BertServerException(503, "All workers of " + call.module() + " are busy, and " + this.capacity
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

	private @Nullable QueuedCall poll() {
		boolean lowTurn = this.high.isEmpty() || this.low.isEmpty() || ++this.overtaking > MAX_OVERTAKING;
		Deque<QueuedCall> lane = (lowTurn && !this.low.isEmpty()) ? this.low : this.high;
		this.overtaking = lowTurn ? 0 : this.overtaking;
		QueuedCall queued = lane.poll();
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
			left.addAll(this.high);
			left.addAll(this.low);
			this.high.clear();
			this.low.clear();
			notifyAll();
		});
		left.forEach((queued) -> queued.fail(stopped(queued.call)));
	}

	private Deque<QueuedCall> laneOf(QueuedCall queued) {
		return queued.call.lowPriority() ? this.low : this.high;
	}

	private synchronized void change(Runnable change) {
		change.run();
		publishSizes();
	}

	private void publishSizes() {
		this.highSize = this.high.size();
		this.lowSize = this.low.size();
	}

}
