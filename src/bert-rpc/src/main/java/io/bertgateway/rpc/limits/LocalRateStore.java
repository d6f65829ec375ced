package io.bertgateway.rpc.limits;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

import io.github.bucket4j.Bucket;

/** Bucket4j's buckets in a table of bounded size. */
final class LocalRateStore implements RateStore {

	private static final int MAX_KEYS = 50_000;

	private final Map<String, Bucket> buckets = new LinkedHashMap<>(16, 0.75f, true);

	@Override
	public CompletableFuture<Boolean> tryTake(String key, Rate rate) {
		return CompletableFuture.completedFuture(bucket(key, rate).tryConsume(1));
	}

	@Override
	public synchronized CompletableFuture<Boolean> hasToken(String key, Rate rate) {
		Bucket bucket = this.buckets.get(key);
		return CompletableFuture.completedFuture(bucket == null || bucket.getAvailableTokens() > 0);
	}

	@Override
	public void take(String key, Rate rate) {
		bucket(key, rate).consumeIgnoringRateLimits(1);
	}

	private synchronized Bucket bucket(String key, Rate rate) {
		Bucket bucket = this.buckets.computeIfAbsent(key,
				(absent) -> Bucket.builder()
					.addLimit((limit) -> limit.capacity(rate.count()).refillGreedy(rate.count(), rate.period()))
					.build());
		if (this.buckets.size() > MAX_KEYS) {
			this.buckets.remove(this.buckets.keySet().iterator().next());
		}
		return bucket;
	}

}
