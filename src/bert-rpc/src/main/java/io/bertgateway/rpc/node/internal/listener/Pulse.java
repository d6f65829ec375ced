package io.bertgateway.rpc.node.internal.listener;

import java.time.Duration;

import io.bertgateway.core.PidTerm;
import io.bertgateway.core.ReferenceTerm;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.node.internal.LocalNode;
import io.bertgateway.rpc.node.internal.Signal;

/**
 * Keeps a quiet connection alive, and ends a dead one. A node's own tick time is unknown,
 * so a silent one is asked for an answer: it must say that a process does not exist.
 */
final class Pulse {

	/** A quarter of OTP's default for {@code net_ticktime}. */
	private static final Duration MAX_INTERVAL = Duration.ofSeconds(15);

	private static final int MAX_SILENT_INTERVALS = 4;

	private final Signal probe;

	private final SignalWriter writer;

	private final long intervalNanos;

	private int silentIntervals;

	Pulse(LocalNode local, SignalWriter writer, Duration messageTimeout) {
		this.probe = Signal.of(Signal.MONITOR, new PidTerm(local.name(), 0, 0, local.creation()),
				Term.atom("$bert_gateway_probe"), new ReferenceTerm(local.name(), local.creation(), 1, 0, 0));
		this.writer = writer;
		this.intervalNanos = Math.min(MAX_INTERVAL.toNanos(), messageTimeout.toNanos() / 2);
	}

	long intervalNanos() {
		return this.intervalNanos;
	}

	void heard() {
		this.silentIntervals = 0;
	}

	/**
	 * Ends an interval, and tells whether the node may still be alive.
	 * @param listening whether an answer would be read
	 */
	boolean beat(boolean listening) {
		if (!listening) {
			heard();
		}
		if (this.silentIntervals++ == 0) {
			this.writer.tick();
		}
		else {
			this.writer.write(this.probe);
		}
		return this.silentIntervals <= MAX_SILENT_INTERVALS;
	}

}
