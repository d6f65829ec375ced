package io.bertgateway.rpc.internal.flow;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Keeps a loop from sleeping for a moment, since waking it takes longer than a quick call
 * does. The loop serves its sockets and tasks meanwhile.
 */
final class Vigil implements Runnable {

	static final long MAX_NANOS = 100_000;

	/**
	 * One that runs out has probably kept the call's thread from its core. With a rest of
	 * so many calls after that, fewer than one in a hundred is delayed.
	 */
	static final int REST = 128;

	private final LongSupplier clock;

	private final Consumer<Runnable> afterPolling;

	private final BooleanSupplier waiting;

	private final Runnable onRunOut;

	private final long start;

	/**
	 * Starts its time.
	 * @param afterPolling runs a task once the loop has looked at its sockets
	 */
	Vigil(LongSupplier clock, Consumer<Runnable> afterPolling, BooleanSupplier waiting, Runnable onRunOut) {
		this.clock = clock;
		this.afterPolling = afterPolling;
		this.waiting = waiting;
		this.onRunOut = onRunOut;
		this.start = clock.getAsLong();
	}

	@Override
	public void run() {
		if (!this.waiting.getAsBoolean()) {
			return;
		}
		if (this.clock.getAsLong() - this.start < MAX_NANOS) {
			this.afterPolling.accept(this);
		}
		else {
			this.onRunOut.run();
		}
	}

}
