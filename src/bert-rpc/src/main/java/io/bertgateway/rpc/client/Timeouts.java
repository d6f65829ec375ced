package io.bertgateway.rpc.client;

import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;

import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * One timer for the timeouts of many calls. A timer for each would wake the scheduler's
 * thread in every call of a lone caller. This one stays set when a call ends in time, and
 * then rings in vain. Safe on any thread.
 */
final class Timeouts {

	private final NavigableSet<Timeout> pending = new TreeSet<>();

	private final Disposable.Swap timer = Disposables.swap();

	/** Where the timer is set, if it is. Tests replace Reactor's schedulers. */
	private @Nullable Scheduler scheduler;

	private long ringsAt;

	private long added;

	/** Runs a task on Reactor's parallel scheduler after a delay, unless disposed. */
	synchronized Disposable add(Runnable task, long delayNanos) {
		Timeout timeout = new Timeout(task, System.nanoTime() + delayNanos, this.added++);
		this.pending.add(timeout);
		if (this.scheduler != Schedulers.parallel() || timeout.at - this.ringsAt < 0) {
			setTimer();
		}
		return timeout;
	}

	private void setTimer() {
		Scheduler parallel = Schedulers.parallel();
		this.ringsAt = this.pending.first().at;
		this.timer.update(parallel.schedule(this::ring, this.ringsAt - System.nanoTime(), TimeUnit.NANOSECONDS));
		this.scheduler = parallel;
	}

	private synchronized void ring() {
		this.scheduler = null;
		this.timer.replace(Disposables.disposed());
		long now = System.nanoTime();
		while (!this.pending.isEmpty() && this.pending.first().at - now <= 0) {
			Timeout due = this.pending.first();
			this.pending.remove(due);
			Schedulers.parallel().schedule(due.task);
		}
		if (!this.pending.isEmpty()) {
			setTimer();
		}
	}

	private final class Timeout implements Disposable, Comparable<Timeout> {

		private final Runnable task;

		private final long at;

		private final long number;

		Timeout(Runnable task, long at, long number) {
			this.task = task;
			this.at = at;
			this.number = number;
		}

		@Override
		public int compareTo(Timeout other) {
			return Long.signum((this.at != other.at) ? this.at - other.at : this.number - other.number);
		}

		@Override
		public void dispose() {
			synchronized (Timeouts.this) {
				Timeouts.this.pending.remove(this);
			}
		}

	}

}
