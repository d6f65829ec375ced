package io.bertgateway.rpc.internal.flow;

/** The time that something may take, from when it was first found to be under way. */
public final class Deadline {

	private final Alarm alarm;

	private boolean running;

	private long since;

	public Deadline(Alarm alarm) {
		this.alarm = alarm;
	}

	/**
	 * Starts the time unless it runs, and tells whether so much of it has passed. If not,
	 * the alarm rings when it has.
	 */
	public boolean hasPassed(long nanos) {
		if (!this.running) {
			this.running = true;
			this.since = this.alarm.now();
		}
		return this.alarm.isDue(this.since + nanos);
	}

	/** Stops the time, so that the next look starts it anew. */
	public void reset() {
		this.running = false;
	}

}
