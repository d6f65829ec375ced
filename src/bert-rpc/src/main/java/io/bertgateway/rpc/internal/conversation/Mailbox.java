package io.bertgateway.rpc.internal.conversation;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;

/**
 * Brings work from other threads to a conversation's loop, many items for one wake-up.
 */
final class Mailbox implements Runnable {

	/** Keeps a series that never pauses from taking the loop for itself. */
	private static final int MAX_AT_ONCE = 256;

	private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

	private final AtomicBoolean scheduled = new AtomicBoolean();

	private final Wire wire;

	private final Consumer<Throwable> failure;

	private @Nullable Thread running;

	Mailbox(Wire wire, Consumer<Throwable> failure) {
		this.failure = failure;
		this.wire = wire;
	}

	void post(Runnable task) {
		this.tasks.add(task);
		wake();
	}

	void wake() {
		if (!this.scheduled.get() && this.scheduled.compareAndSet(false, true)) {
			try {
				if (this.running == Thread.currentThread()) {
					// Netty runs queued tasks for up to a second before it looks at its
					// sockets, but not scheduled ones.
					this.wire.loop().schedule(this, 0, TimeUnit.NANOSECONDS);
				}
				else {
					this.wire.loop().execute(this);
				}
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
		this.running = Thread.currentThread();
		try {
			runTasks();
		}
		catch (Throwable ex) {
			if (!this.tasks.isEmpty()) {
				wake();
			}
			this.failure.accept(ex);
		}
		finally {
			this.running = null;
		}
	}

	private void runTasks() {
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
