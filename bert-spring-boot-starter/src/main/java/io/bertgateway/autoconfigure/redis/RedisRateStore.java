package io.bertgateway.autoconfigure.redis;

import java.net.URI;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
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

	private static final Duration RETRY_INTERVAL = Duration.ofSeconds(1);

	private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(3);

	/** One quick answer of a slow server may be luck. */
	private static final int PROBES_AFTER_FAILURE = 5;

	private final RateStore local = RateStore.local();

	private final AtomicReference<@Nullable RedisBuckets> shared = new AtomicReference<>();

	private final ScheduledExecutorService connector = Executors
		.newSingleThreadScheduledExecutor(new CustomizableThreadFactory("bert-redis-"));

	private final RedisStatus status;

	private final RedisClient client;

	private final Duration timeout;

	private final String keyPrefix;

	private RedisRateStore(RedisURI uri, BertRedisProperties properties, RedisStatus status) {
		this.status = status;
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
	static RateStore open(BertRedisProperties properties, RedisStatus status) {
		if (properties.getTimeout().toMillis() <= 0) {
			throw new BertConfigurationException("bert.gateway.redis.timeout must be positive",
					"Set a time such as 500ms");
		}
		RedisRateStore store = new RedisRateStore(uriOf(properties), properties, status);
		store.connect();
		store.connector.scheduleWithFixedDelay(store::connect, RETRY_INTERVAL.toMillis(), RETRY_INTERVAL.toMillis(),
				TimeUnit.MILLISECONDS);
		return store;
	}

	private static RedisURI uriOf(BertRedisProperties properties) {
		RedisURI uri;
		String userInfo;
		try {
			URI url = URI.create(String.valueOf(properties.getUrl()).strip());
			uri = RedisURI.create(url);
			// URI has no user info where a host's name has an underscore.
			String authority = Objects.requireNonNullElse(url.getAuthority(), "");
			userInfo = authority.substring(0, Math.max(0, authority.lastIndexOf('@')));
		}
		catch (RuntimeException ex) {
			// The cause repeats the URL, which may hold a password.
			throw new BertConfigurationException("bert.gateway.redis.url is not a Redis URL",
					"Write it as redis://host:6379");
		}
		String password = properties.getPassword();
		if (password != null && !password.isEmpty()) {
			String user = userInfo.replaceFirst(":.*", "");
			if (user.isEmpty()) {
				uri.setAuthentication(password);
			}
			else {
				uri.setAuthentication(user, password.toCharArray());
			}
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
			// The first use loads classes and scripts. Later ones get the time of a call.
			fresh.prove(CONNECT_TIMEOUT);
			for (int i = this.status.isUp() ? 1 : PROBES_AFTER_FAILURE; i > 0; i--) {
				fresh.prove(this.timeout);
			}
			this.status.answered();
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
		if (!this.connector.isShutdown()) {
			this.status.failed(reason);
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
