package io.bertgateway.autoconfigure.redis;

import java.time.Duration;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * The Redis server through which replicas share their limits.
 */
@ConfigurationProperties("bert.gateway.redis")
public class BertRedisProperties {

	/**
	 * Redis server through which replicas share rate limits and login throttling, as
	 * redis://host:port or, with TLS, rediss://host:port. Without it each replica counts
	 * alone.
	 */
	private @Nullable String url;

	/**
	 * Password for Redis, in place of one in the URL. An ACL user stays in the URL, as
	 * redis://user@host:port.
	 */
	private @Nullable String password;

	/**
	 * Longest that a call waits for Redis. After that the replica counts alone until
	 * Redis answers again.
	 */
	private Duration timeout = Duration.ofMillis(500);

	/**
	 * Start of each key in Redis. Gateways with different prefixes share nothing.
	 */
	private String keyPrefix = "bert-gateway:";

	public @Nullable String getUrl() {
		return this.url;
	}

	public void setUrl(@Nullable String url) {
		this.url = url;
	}

	public @Nullable String getPassword() {
		return this.password;
	}

	public void setPassword(@Nullable String password) {
		this.password = password;
	}

	public Duration getTimeout() {
		return this.timeout;
	}

	public void setTimeout(Duration timeout) {
		this.timeout = timeout;
	}

	public String getKeyPrefix() {
		return this.keyPrefix;
	}

	public void setKeyPrefix(String keyPrefix) {
		this.keyPrefix = keyPrefix;
	}

}
