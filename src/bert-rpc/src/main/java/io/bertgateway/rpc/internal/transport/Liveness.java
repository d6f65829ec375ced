package io.bertgateway.rpc.internal.transport;

/**
 * Decides when a WebSocket's peer is dead. A ping waits behind all that the system has
 * buffered, where its progress cannot be seen. So a peer gets one more interval for each
 * piece that it may still be reading.
 */
final class Liveness {

	private static final long BYTES_PER_INTERVAL = 64 * 1024;

	/** More than the buffers of two systems hold. */
	private static final long MAX_BUFFERED = 16 * 1024 * 1024;

	private static final long NO_PING = -1;

	/** How much had been sent before the first ping that has no pong yet. */
	private long sentBeforePing = NO_PING;

	/** How much the peer has read for certain. */
	private long confirmed;

	private long silentIntervals;

	private boolean expectsSign;

	void heard() {
		this.expectsSign = false;
	}

	void ponged() {
		this.confirmed = Math.max(this.confirmed, this.sentBeforePing);
		this.sentBeforePing = NO_PING;
	}

	/**
	 * Ends an interval, and tells whether the peer deserves another ping.
	 * @param canHear whether a pong would be read, and the ping does not wait behind
	 * answers, whose progress is watched
	 * @param sent how many bytes the system has taken
	 */
	boolean survivesInterval(boolean canHear, long sent) {
		this.silentIntervals = (this.expectsSign && canHear) ? this.silentIntervals + 1 : 0;
		this.expectsSign = canHear;
		if (this.sentBeforePing == NO_PING) {
			this.sentBeforePing = sent;
		}
		return this.silentIntervals <= Math.min(sent - this.confirmed, MAX_BUFFERED) / BYTES_PER_INTERVAL;
	}

}
