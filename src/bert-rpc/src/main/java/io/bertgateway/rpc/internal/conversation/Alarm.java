package io.bertgateway.rpc.internal.conversation;

import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

import io.netty.util.concurrent.EventExecutor;
import org.jspecify.annotations.Nullable;

/**
 * One timer for many deadlines on an event loop. It is never put back when a deadline is
 * met, since that would cost more than ringing in vain now and then.
 */
public final class Alarm {

	private final EventExecutor loop;

	private final Runnable action;

	private @Nullable Future<?> timer;

	private long ringsAt;

	private boolean stopped;

	public Alarm(EventExecutor loop, Runnable action) {
		this.loop = loop;
		this.action = action;
	}

	/** Rings at this {@link System#nanoTime()}, or earlier. */
	public void ringBy(long deadline) {
		if (this.stopped || (this.timer != null && this.ringsAt - deadline <= 0)) {
			return;
		}
		if (this.timer != null) {
			this.timer.cancel(false);
		}
		this.ringsAt = deadline;
		this.timer = this.loop.schedule(() -> {
			this.timer = null;
			this.action.run();
		}, deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
	}

	public void stop() {
		this.stopped = true;
		if (this.timer != null) {
			this.timer.cancel(false);
		}
	}

}
