package io.bertgateway.rpc.server;

import java.util.Map;

/** What a {@link Gateway} holds at this moment. Only the gateway implements this. */
public interface GatewayStatistics {

	/** Returns the open connections, of which each HTTP request under way is one. */
	int connections();

	/** Returns the bytes that count against {@code max-buffered}. */
	long bufferedBytes();

	/** Returns the accepted casts that have not ended. */
	int runningCasts();

	/** Returns how many accepted casts a shutdown has cut off so far. */
	long cutOffCasts();

	/** Returns the threads that are in blocking functions. */
	int busyThreads();

	/** Returns the calls and casts that wait for a thread. */
	int queuedCalls();

	/**
	 * Returns how often each shared resource has had no room so far, under the keys
	 * {@code max-buffered}, {@code max-casts}, {@code max-connections},
	 * {@code max-threads}, {@code workers.max-queued} and
	 * {@code clients.max-connections}.
	 */
	Map<String, Long> shortages();

}
