package io.bertgateway.rpc.internal.flow;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

import io.netty.util.concurrent.EventExecutor;

/**
 * One thread and its clock: an event loop, or a test that drives both by hand. Tasks run
 * one at a time. A loop that has stopped throws {@link RejectedExecutionException}.
 */
public interface Loop {

	static Loop of(EventExecutor executor) {
		return new Loop() {

			private int vigilsToSkip;

			@Override
			public long nanoTime() {
				return System.nanoTime();
			}

			@Override
			public void execute(Runnable task) {
				executor.execute(task);
			}

			@Override
			public void afterReading(Runnable task) {
				if (executor.inEventLoop() && !executor.isShuttingDown()) {
					executor.execute(task);
				}
				else {
					task.run();
				}
			}

			@Override
			public void stayAwakeWhile(BooleanSupplier waiting) {
				if (!executor.inEventLoop()) {
					return;
				}
				if (this.vigilsToSkip > 0) {
					this.vigilsToSkip--;
				}
				else {
					afterReading(new Vigil(this::nanoTime, (again) -> schedule(again, 0),
							() -> !executor.isShuttingDown() && waiting.getAsBoolean(),
							() -> this.vigilsToSkip = Vigil.REST));
				}
			}

			@Override
			public Timer schedule(Runnable task, long delayNanos) {
				java.util.concurrent.Future<?> future = executor.schedule(task, delayNanos, TimeUnit.NANOSECONDS);
				return () -> future.cancel(false);
			}

		};
	}

	/** Returns the time, of which only differences mean anything. */
	long nanoTime();

	/** Runs a task soon. Safe on any thread. */
	void execute(Runnable task);

	/**
	 * Runs a task on this thread: now, or if this is the loop's own, once it has read the
	 * sockets that are ready.
	 */
	default void afterReading(Runnable task) {
		task.run();
	}

	/** If this is the loop's own thread, has it poll for a moment instead of sleeping. */
	default void stayAwakeWhile(BooleanSupplier waiting) {
	}

	/** Runs a task later, and even without a delay only after sockets had their turn. */
	Timer schedule(Runnable task, long delayNanos);

	/** A task that has been scheduled. */
	@FunctionalInterface
	interface Timer {

		void cancel();

	}

}
