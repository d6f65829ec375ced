package io.bertgateway.rpc.limits;

import java.util.concurrent.CompletableFuture;

/**
 * Keeps the token buckets of rate limits and login throttling. Replicas that share a
 * store share their limits. It is called on event loops, and must neither block nor fail.
 */
public interface RateStore {

	/**
	 * Returns a store in this process, which forgets the least recently used of many
	 * keys.
	 */
	static RateStore local() {
		return new LocalRateStore();
	}

	/** Takes a token from the key's bucket if it has one, and tells whether it had. */
	CompletableFuture<Boolean> tryTake(String key, Rate rate);

	/** Tells whether the key's bucket has a token, and takes none. */
	CompletableFuture<Boolean> hasToken(String key, Rate rate);

	/** Takes a token even from an empty bucket, which then takes longer to fill. */
	void take(String key, Rate rate);

}
