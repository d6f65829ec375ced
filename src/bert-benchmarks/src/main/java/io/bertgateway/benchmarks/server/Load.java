package io.bertgateway.benchmarks.server;

/** A way to keep a server busy. */
interface Load {

	/** Runs for so many seconds after a warm-up. Any failed call is an exception. */
	Result run(double warmUp, double seconds) throws Exception;

	/** Returns the same calls from one caller. */
	default Load alone() {
		return this;
	}

	/**
	 * What one run measured.
	 *
	 * @param callsPerSecond the answered calls
	 * @param medianMicros the time within which half were answered
	 * @param p99Micros the time within which 99 of 100 were answered
	 */
	record Result(double callsPerSecond, double medianMicros, double p99Micros) {
	}

}
