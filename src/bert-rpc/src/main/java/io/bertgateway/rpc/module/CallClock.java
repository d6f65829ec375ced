package io.bertgateway.rpc.module;

import java.time.Duration;

/**
 * The times of one call. A module that makes calls wait in a queue says so here, so that
 * an accepted cast does not time out before it has had its turn.
 */
public final class CallClock {

	private static final long QUEUED = -1;

	private final long receivedAt;

	private volatile long nanosWaited;

	/**
	 * Starts the clock of a call that was received at the given
	 * {@link System#nanoTime()}.
	 */
	public CallClock(long receivedAt) {
		this.receivedAt = receivedAt;
	}

	/** Notes that the call waits in a queue. */
	public void markQueued() {
		this.nanosWaited = QUEUED;
	}

	/** Notes that work on the call begins. */
	public void markStarted() {
		this.nanosWaited = System.nanoTime() - this.receivedAt;
	}

	/** Returns the time from receipt to the start of work, or to now while queued. */
	public Duration waited() {
		long waited = this.nanosWaited;
		return Duration.ofNanos((waited != QUEUED) ? waited : System.nanoTime() - this.receivedAt);
	}

	/** Returns the time since work began, which is zero while queued. */
	public Duration worked() {
		long waited = this.nanosWaited;
		return (waited != QUEUED) ? Duration.ofNanos(System.nanoTime() - this.receivedAt - waited) : Duration.ZERO;
	}

}
