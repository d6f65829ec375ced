package io.bertgateway.rpc.testing;

import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

import io.bertgateway.rpc.internal.flow.Loop;

/** A loop whose tasks run, and whose time passes, only when a test says so. */
public final class VirtualLoop implements Loop {

	private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

	private final Queue<Scheduled> timers = new PriorityQueue<>(
			Comparator.comparingLong(Scheduled::time).thenComparingLong(Scheduled::number));

	private long now;

	private long scheduled;

	@Override
	public long nanoTime() {
		return this.now;
	}

	@Override
	public void execute(Runnable task) {
		this.tasks.add(task);
	}

	@Override
	public Timer schedule(Runnable task, long delayNanos) {
		Scheduled timer = new Scheduled(this.now + Math.max(delayNanos, 0), this.scheduled++, task);
		this.timers.add(timer);
		return () -> this.timers.remove(timer);
	}

	/** Runs all that is due now. */
	public void run() {
		pass(Duration.ZERO);
	}

	/** Lets time pass, and runs each task at its time. */
	public void pass(Duration duration) {
		long end = this.now + duration.toNanos();
		while (true) {
			Runnable task = this.tasks.poll();
			if (task == null && !this.timers.isEmpty() && this.timers.peek().time() <= end) {
				Scheduled timer = this.timers.remove();
				this.now = timer.time();
				task = timer.task();
			}
			if (task == null) {
				this.now = end;
				return;
			}
			task.run();
		}
	}

	public boolean hasTimers() {
		return !this.timers.isEmpty();
	}

	private record Scheduled(long time, long number, Runnable task) {
	}

}
