package io.bertgateway.rpc.internal.flow;

import org.jspecify.annotations.Nullable;

/**
 * One timer for many deadlines on a loop. It is never put back when a deadline is met,
 * since that would cost more than ringing in vain now and then.
 */
public final class Alarm {

	private final Loop loop;

	private final Runnable action;

	private Loop.@Nullable Timer timer;

	private long ringsAt;

	private boolean stopped;

	public Alarm(Loop loop, Runnable action) {
		this.loop = loop;
		this.action = action;
	}

	public long now() {
		return this.loop.nanoTime();
	}

	/** Tells whether a time has come, and if not, rings when it does or earlier. */
	public boolean isDue(long deadline) {
		if (deadline - now() <= 0) {
			return true;
		}
		ringBy(deadline);
		return false;
	}

	/** Rings at this time of the loop's clock, or earlier. */
	public void ringBy(long deadline) {
		if (this.stopped || (this.timer != null && this.ringsAt - deadline <= 0)) {
			return;
		}
		if (this.timer != null) {
			this.timer.cancel();
		}
		this.ringsAt = deadline;
		this.timer = this.loop.schedule(() -> {
			this.timer = null;
			this.action.run();
		}, deadline - now());
	}

	public void stop() {
		this.stopped = true;
		if (this.timer != null) {
			this.timer.cancel();
		}
	}

}
