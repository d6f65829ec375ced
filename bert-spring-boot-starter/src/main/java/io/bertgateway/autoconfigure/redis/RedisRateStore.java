package io.bertgateway.autoconfigure.redis;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;

import io.github.bucket4j.distributed.AsyncBucketProxy;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SocketOptions;
import io.lettuce.core.codec.ByteArrayCodec;
import io.lettuce.core.codec.RedisCodec;
import io.lettuce.core.codec.StringCodec;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

import io.bertgateway.rpc.limits.Rate;
import io.bertgateway.rpc.limits.RateStore;
import io.bertgateway.spring.BertConfigurationException;

/**
 * Asks a local bucket first and then the shared one. So a flood does not reach Redis, and
 * the local counts are up to date when Redis fails.
 */
final class RedisRateStore implements RateStore, AutoCloseable {

	private static final System.Logger logger = System.getLogger(RedisRateStore.class.getName());

	private static final Duration RETRY_INTERVAL = Duration.ofSeconds(1);

	private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(3);

	private final RateStore local = RateStore.local();

	private final AtomicReference<@Nullable RedisBuckets> shared = new AtomicReference<>();

	private final AtomicBoolean failing = new AtomicBoolean();

	private final ScheduledExecutorService connector = Executors
		.newSingleThreadScheduledExecutor(new CustomizableThreadFactory("bert-redis-"));

	private final RedisClient client;

	private final Duration timeout;

	private final String keyPrefix;

	private RedisRateStore(RedisURI uri, BertRedisProperties properties) {
		this.timeout = properties.getTimeout();
		this.keyPrefix = properties.getKeyPrefix();
		this.client = RedisClient.create(uri);
		// Lettuce's own reconnection would hold commands back and send them late.
		this.client.setOptions(ClientOptions.builder()
			.autoReconnect(false)
			.socketOptions(SocketOptions.builder().connectTimeout(CONNECT_TIMEOUT).build())
			.build());
	}

	/** Returns after the first attempt to connect, whatever its outcome. */
	static RateStore open(BertRedisProperties properties) {
		if (properties.getTimeout().toMillis() <= 0) {
			throw new BertConfigurationException("bert.gateway.redis.timeout must be positive",
					"Set a time such as 500ms");
		}
		RedisRateStore store = new RedisRateStore(uriOf(properties), properties);
		store.connect();
		store.connector.scheduleWithFixedDelay(store::connect, RETRY_INTERVAL.toMillis(), RETRY_INTERVAL.toMillis(),
				TimeUnit.MILLISECONDS);
		return store;
	}

	private static RedisURI uriOf(BertRedisProperties properties) {
		RedisURI uri;
		try {
			uri = RedisURI.create(String.valueOf(properties.getUrl()).strip());
		}
		catch (RuntimeException ex) {
			// The cause repeats the URL, which may hold a password.
			throw new BertConfigurationException("bert.gateway.redis.url is not a Redis URL",
					"Write it as redis://host:6379");
		}
		if (properties.getPassword() != null) {
			uri.setAuthentication(properties.getPassword());
		}
		uri.setTimeout(CONNECT_TIMEOUT);
		return uri;
	}

	@Override
	public CompletableFuture<Boolean> tryTake(String key, Rate rate) {
		return confirm(this.local.tryTake(key, rate), key, rate, (bucket) -> bucket.tryConsume(1));
	}

	@Override
	public CompletableFuture<Boolean> hasToken(String key, Rate rate) {
		return confirm(this.local.hasToken(key, rate), key, rate,
				(bucket) -> bucket.getAvailableTokens().thenApply((tokens) -> tokens > 0));
	}

	@Override
	public void take(String key, Rate rate) {
		this.local.take(key, rate);
		askRedis(key, rate, (bucket) -> bucket.consumeIgnoringRateLimits(1).thenApply((debt) -> true));
	}

	private CompletableFuture<Boolean> confirm(CompletableFuture<Boolean> locally, String key, Rate rate,
			Function<AsyncBucketProxy, CompletableFuture<Boolean>> question) {
		return locally.thenCompose((allowed) -> allowed ? askRedis(key, rate, question) : locally);
	}

	/** Gives Redis's answer, or true if there is none. */
	private CompletableFuture<Boolean> askRedis(String key, Rate rate,
			Function<AsyncBucketProxy, CompletableFuture<Boolean>> question) {
		RedisBuckets buckets = this.shared.get();
		if (buckets == null) {
			return CompletableFuture.completedFuture(true);
		}
		return CompletableFuture.completedFuture(buckets.bucket(key, rate))
			.thenCompose(question)
			.orTimeout(this.timeout.toMillis(), TimeUnit.MILLISECONDS)
			.handle((allowed, failure) -> {
				if (failure != null) {
					drop(buckets, describe(failure));
					return true;
				}
				return allowed;
			});
	}

	private void connect() {
		RedisBuckets buckets = this.shared.get();
		if (buckets != null) {
			if (buckets.isOpen()) {
				return;
			}
			drop(buckets, "the connection was closed");
		}
		try {
			RedisBuckets fresh = new RedisBuckets(
					this.client.connect(RedisCodec.of(StringCodec.UTF8, ByteArrayCodec.INSTANCE)), this.keyPrefix);
			fresh.prove(CONNECT_TIMEOUT);
			if (this.failing.getAndSet(false)) {
				logger.log(System.Logger.Level.INFO, "Redis answers, so limits are shared again");
			}
			this.shared.set(fresh);
		}
		catch (RuntimeException ex) {
			warn(describe(ex));
		}
	}

	private void drop(RedisBuckets buckets, String reason) {
		if (this.shared.compareAndSet(buckets, null)) {
			buckets.close();
			warn(reason);
		}
	}

	private void warn(String reason) {
		if (!this.connector.isShutdown() && this.failing.compareAndSet(false, true)) {
			logger.log(System.Logger.Level.WARNING,
					"The Redis of bert.gateway.redis.url fails, so this gateway counts its limits alone: " + reason);
		}
	}

	private static String describe(Throwable failure) {
		Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
		return (cause instanceof TimeoutException) ? "it did not answer in time" : cause.toString();
	}

	@Override
	public void close() {
		this.connector.shutdownNow();
		this.shared.set(null);
		this.client.shutdown();
	}

}
