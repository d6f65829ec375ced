package io.bertgateway.autoconfigure.redis;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

import io.github.bucket4j.BucketConfiguration;
import io.github.bucket4j.distributed.AsyncBucketProxy;
import io.github.bucket4j.distributed.ExpirationAfterWriteStrategy;
import io.github.bucket4j.distributed.proxy.AsyncProxyManager;
import io.github.bucket4j.distributed.proxy.optimization.Optimizations;
import io.github.bucket4j.redis.lettuce.Bucket4jLettuce;
import io.lettuce.core.api.StatefulRedisConnection;
import org.springframework.util.ConcurrentLruCache;

import io.bertgateway.rpc.limits.Rate;

/** Bucket4j's buckets over one connection to Redis. */
final class RedisBuckets {

	private static final int MAX_HANDLES = 10_000;

	/** How long Redis keeps a bucket that has filled up again. */
	private static final Duration IDLE_TIME = Duration.ofSeconds(10);

	private final StatefulRedisConnection<String, byte[]> connection;

	// Calls that share a handle share their round trips, and do not race each other.
	private final ConcurrentLruCache<Name, AsyncBucketProxy> handles;

	RedisBuckets(StatefulRedisConnection<String, byte[]> connection, String keyPrefix) {
		this.connection = connection;
		AsyncProxyManager<String> manager = Bucket4jLettuce.casBasedBuilder(connection)
			.expirationAfterWrite(ExpirationAfterWriteStrategy.basedOnTimeForRefillingBucketUpToMax(IDLE_TIME))
			.build()
			.asAsync();
		this.handles = new ConcurrentLruCache<>(MAX_HANDLES,
				(name) -> manager.builder()
					.withOptimization(Optimizations.batching())
					.build(keyPrefix + name, () -> CompletableFuture.completedFuture(name.configuration())));
	}

	AsyncBucketProxy bucket(String key, Rate rate) {
		return this.handles.get(new Name(key, rate));
	}

	/**
	 * Uses a bucket, since a server that accepts connections may refuse scripts or
	 * writes. Closes on a failure.
	 */
	void prove(Duration timeout) {
		try {
			bucket("probe", new Rate(1, Duration.ofSeconds(1))).consumeIgnoringRateLimits(1)
				.orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
				.join();
		}
		catch (RuntimeException ex) {
			close();
			throw ex;
		}
	}

	boolean isOpen() {
		return this.connection.isOpen();
	}

	void close() {
		this.connection.closeAsync();
	}

	/** Holds the rate, since Redis keeps the one that a bucket was made with. */
	private record Name(String key, Rate rate) {

		BucketConfiguration configuration() {
			return BucketConfiguration.builder()
				.addLimit((limit) -> limit.capacity(this.rate.count())
					.refillGreedy(this.rate.count(), this.rate.period()))
				.build();
		}

		@Override
		public String toString() {
			return this.rate.count() + "/" + this.rate.period() + ":" + this.key;
		}

	}

}
