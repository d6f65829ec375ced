package io.bertgateway.rpc.internal.conversation;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Brings work from other threads to a conversation's loop, many items for one wake-up.
 */
final class Mailbox implements Runnable {

	/** Keeps a series that never pauses from taking the loop for itself. */
	private static final int MAX_AT_ONCE = 256;

	private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

	private final AtomicBoolean scheduled = new AtomicBoolean();

	private final Wire wire;

	Mailbox(Wire wire) {
		this.wire = wire;
	}

	void post(Runnable task) {
		this.tasks.add(task);
		wake();
	}

	void wake() {
		if (!this.scheduled.get() && this.scheduled.compareAndSet(false, true)) {
			try {
				this.wire.loop().execute(this);
			}
			catch (RejectedExecutionException ex) {
				// The loop has stopped, and its connections with it.
				this.tasks.clear();
			}
		}
	}

	@Override
	public void run() {
		this.scheduled.set(false);
		Runnable task;
		for (int i = 0; i < MAX_AT_ONCE && (task = this.tasks.poll()) != null; i++) {
			task.run();
		}
		if (!this.tasks.isEmpty()) {
			wake();
		}
		this.wire.wake();
	}

}
