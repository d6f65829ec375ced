package io.bertgateway.rpc.internal.dispatch;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;

import io.bertgateway.rpc.internal.flow.Loop;

/**
 * Gives tasks to threads, many for one wake-up, which costs more than a small call does.
 * Any task may block, so no thread runs one before the rest are seen to.
 */
final class HandOver {

	private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

	/** Whether a thread has been asked for, and has not looked at the tasks yet. */
	private final AtomicBoolean summoned = new AtomicBoolean();

	private final Runnable summon = this::summon;

	private final Runnable work;

	private final Executor threads;

	/**
	 * Creates a hand-over.
	 * @param virtual whether threads are cheap enough for each task to get a new one
	 */
	HandOver(Executor threads, boolean virtual) {
		this.threads = threads;
		this.work = virtual ? this::dealOut : this::workThrough;
	}

	/** Has a task run, together with the others that this loop is about to read. */
	void add(Runnable task, Loop loop) {
		this.tasks.add(task);
		loop.afterReading(this.summon);
	}

	void add(Runnable task) {
		this.tasks.add(task);
		summon();
	}

	private void summon() {
		if (this.tasks.isEmpty() || this.summoned.get() || !this.summoned.compareAndSet(false, true)) {
			return;
		}
		try {
			this.threads.execute(this.work);
		}
		catch (RejectedExecutionException ex) {
			// The gateway has closed.
			this.tasks.clear();
			this.summoned.set(false);
		}
		catch (OutOfMemoryError ex) {
			// The system has no thread now. The next task or free thread tries again.
			this.summoned.set(false);
			throw ex;
		}
	}

	/** Runs tasks until none is left, while another thread is on its way to the rest. */
	private void workThrough() {
		this.summoned.set(false);
		for (Runnable task = this.tasks.poll(); task != null; task = this.tasks.poll()) {
			try {
				summon();
			}
			finally {
				// A pool, too, clears the interrupt between two tasks.
				Thread.interrupted();
				task.run();
			}
		}
	}

	/** Runs the first task, once all others have a thread. */
	private void dealOut() {
		this.summoned.set(false);
		Runnable first = this.tasks.poll();
		if (first == null) {
			return;
		}
		try {
			for (Runnable task = this.tasks.poll(); task != null; task = this.tasks.poll()) {
				this.threads.execute(task);
			}
		}
		catch (RejectedExecutionException ex) {
			this.tasks.clear();
		}
		first.run();
	}

}
