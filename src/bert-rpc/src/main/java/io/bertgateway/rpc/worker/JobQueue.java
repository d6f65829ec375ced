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
 * The jobs that wait for one pool, in two priorities. It is safe for any thread.
 */
final class JobQueue {

	/** How many jobs of high priority may pass one of low priority. */
	static final int MAX_OVERTAKING = 16;

	private final Deque<Job> high = new ArrayDeque<>();

	private final Deque<Job> low = new ArrayDeque<>();

	private final int capacity;

	private int overtaking;

	private int waitingWorkers;

	private boolean closed;

	private volatile int highSize;

	private volatile int lowSize;

	JobQueue(int capacity) {
		this.capacity = capacity;
	}

	int highSize() {
		return this.highSize;
	}

	int lowSize() {
		return this.lowSize;
	}

	/** Throws unless another job would be admitted now. */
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

	/** Adds a job. A cast has been accepted already, so it is let in even when full. */
	void add(Job job) {
		change(() -> {
			if (this.closed || job.call.kind() != BertCall.Kind.CAST) {
				checkRoom(job.call);
			}
			job.call.clock().markQueued();
			laneOf(job).addLast(job);
			notify();
		});
	}

	/** Takes back a job that never reached its worker. */
	void putBack(Job job) {
		try {
			change(() -> {
				if (this.closed) {
					throw stopped(job.call);
				}
				job.call.clock().markQueued();
				laneOf(job).addFirst(job);
				notify();
			});
		}
		catch (BertRpcException ex) {
			job.fail(ex);
		}
	}

	void remove(Job job) {
		change(() -> laneOf(job).remove(job));
	}

	/** Waits for a job, or returns null once the worker is no longer wanted. */
	synchronized @Nullable Job take(BooleanSupplier wanted) {
		this.waitingWorkers++;
		try {
			while (wanted.getAsBoolean() && !this.closed) {
				Job job = poll();
				if (job == null) {
					wait();
				}
				else if (!job.isOver()) {
					return job;
				}
			}
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
		finally {
			this.waitingWorkers--;
		}
		// This worker may have used up the signal for a job.
		notify();
		return null;
	}

	private @Nullable Job poll() {
		boolean lowTurn = this.high.isEmpty() || this.low.isEmpty() || ++this.overtaking > MAX_OVERTAKING;
		Deque<Job> lane = (lowTurn && !this.low.isEmpty()) ? this.low : this.high;
		this.overtaking = lowTurn ? 0 : this.overtaking;
		Job job = lane.poll();
		publishSizes();
		return job;
	}

	/** Has the waiting workers ask again whether they are wanted. */
	void wake() {
		change(this::notifyAll);
	}

	/** Fails the waiting jobs and all later ones. */
	void close() {
		List<Job> left = new ArrayList<>();
		change(() -> {
			this.closed = true;
			left.addAll(this.high);
			left.addAll(this.low);
			this.high.clear();
			this.low.clear();
			notifyAll();
		});
		left.forEach((job) -> job.fail(stopped(job.call)));
	}

	private Deque<Job> laneOf(Job job) {
		return job.call.lowPriority() ? this.low : this.high;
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
