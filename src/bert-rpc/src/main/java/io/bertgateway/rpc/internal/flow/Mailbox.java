package io.bertgateway.rpc.internal.flow;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;

/** Brings work from other threads to a loop, many tasks for one wake-up. */
public final class Mailbox {

	/** Keeps a series that never pauses from taking the loop for itself. */
	private static final int MAX_AT_ONCE = 256;

	private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

	private final AtomicBoolean scheduled = new AtomicBoolean();

	private final Runnable turn = this::runTurn;

	private final Loop loop;

	private final Runnable afterTasks;

	private final Consumer<Throwable> onFailure;

	private @Nullable Thread running;

	/**
	 * Creates a mailbox.
	 * @param afterTasks ends each turn
	 */
	public Mailbox(Loop loop, Runnable afterTasks, Consumer<Throwable> onFailure) {
		this.loop = loop;
		this.afterTasks = afterTasks;
		this.onFailure = onFailure;
	}

	public void post(Runnable task) {
		this.tasks.add(task);
		requestTurn();
	}

	/** Has the loop take a turn, with or without tasks. */
	public void requestTurn() {
		if (this.scheduled.get() || !this.scheduled.compareAndSet(false, true)) {
			return;
		}
		try {
			if (this.running == Thread.currentThread()) {
				// Netty runs queued tasks for up to a second before it looks at its
				// sockets, but not scheduled ones.
				this.loop.schedule(this.turn, 0);
			}
			else {
				this.loop.execute(this.turn);
			}
		}
		catch (RejectedExecutionException ex) {
			// The loop has stopped, and its connections with it.
			this.tasks.clear();
		}
	}

	private void runTurn() {
		this.scheduled.set(false);
		this.running = Thread.currentThread();
		try {
			Runnable task;
			for (int i = 0; i < MAX_AT_ONCE && (task = this.tasks.poll()) != null; i++) {
				task.run();
			}
			this.afterTasks.run();
		}
		catch (Throwable ex) {
			this.onFailure.accept(ex);
		}
		finally {
			if (!this.tasks.isEmpty()) {
				requestTurn();
			}
			this.running = null;
		}
	}

}
