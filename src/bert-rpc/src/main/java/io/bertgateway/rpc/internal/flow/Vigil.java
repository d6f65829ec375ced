package io.bertgateway.rpc.internal.flow;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Keeps a loop from sleeping for a moment, since waking it takes longer than a quick call
 * does. The loop serves its sockets and tasks meanwhile.
 */
final class Vigil implements Runnable {

	static final long MAX_NANOS = 200_000;

	private final LongSupplier clock;

	private final Consumer<Runnable> afterPolling;

	private final BooleanSupplier waiting;

	private final long start;

	/**
	 * Starts its time.
	 * @param afterPolling runs a task once the loop has looked at its sockets
	 */
	Vigil(LongSupplier clock, Consumer<Runnable> afterPolling, BooleanSupplier waiting) {
		this.clock = clock;
		this.afterPolling = afterPolling;
		this.waiting = waiting;
		this.start = clock.getAsLong();
	}

	@Override
	public void run() {
		if (this.waiting.getAsBoolean() && this.clock.getAsLong() - this.start < MAX_NANOS) {
			this.afterPolling.accept(this);
		}
	}

}
