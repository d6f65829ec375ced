package io.bertgateway.rpc.limits;

import java.time.Duration;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Limits;

/**
 * The limits of a gateway. Each is named as its key under {@code bert.gateway.limits}.
 */
public final class GatewayLimits {

	private static final Duration LONGEST = Duration.ofDays(3650);

	private final Limits message;

	private final long maxBuffered;

	private final int maxConnections;

	private final int maxInFlight;

	private final int maxCasts;

	private final int maxThreads;

	private final int maxLoginFailures;

	private final Duration messageTimeout;

	private final Duration callTimeout;

	private final @Nullable Rate rate;

	private final Rate loginFailureRate;

	private GatewayLimits(Builder builder) {
		this.message = builder.message;
		this.maxBuffered = builder.maxBuffered;
		this.maxConnections = builder.maxConnections;
		this.maxInFlight = builder.maxInFlight;
		this.maxCasts = builder.maxCasts;
		this.maxThreads = builder.maxThreads;
		this.maxLoginFailures = builder.maxLoginFailures;
		this.messageTimeout = builder.messageTimeout;
		this.callTimeout = builder.callTimeout;
		this.rate = builder.rate;
		this.loginFailureRate = builder.loginFailureRate;
	}

	/** Returns a builder that starts from the defaults. */
	public static Builder builder() {
		return new Builder();
	}

	/** Returns the limits on one request or answer. */
	public Limits message() {
		return this.message;
	}

	/**
	 * Returns the most bytes in unfinished requests, decoded terms and unsent answers.
	 */
	public long maxBuffered() {
		return this.maxBuffered;
	}

	/** Returns the most connections, of which each HTTP request under way is one. */
	public int maxConnections() {
		return this.maxConnections;
	}

	/**
	 * Returns the most unanswered requests of a connection, and the most running casts.
	 */
	public int maxInFlight() {
		return this.maxInFlight;
	}

	/**
	 * Returns the most accepted casts that have not ended, of all connections together.
	 */
	public int maxCasts() {
		return this.maxCasts;
	}

	/** Returns the most threads in blocking functions. One function gets at most half. */
	public int maxThreads() {
		return this.maxThreads;
	}

	/** Returns how many failed logins close a connection. */
	public int maxLoginFailures() {
		return this.maxLoginFailures;
	}

	/** Returns the time to finish a message, and the longest that sending may stall. */
	public Duration messageTimeout() {
		return this.messageTimeout;
	}

	/** Returns the time that a call or a cast may take. */
	public Duration callTimeout() {
		return this.callTimeout;
	}

	/**
	 * Returns the rate of calls for one principal or address, or null if there is none.
	 */
	public @Nullable Rate rate() {
		return this.rate;
	}

	/** Returns the rate of failed logins past which an address may not try. */
	public Rate loginFailureRate() {
		return this.loginFailureRate;
	}

	/** Builds {@link GatewayLimits}. Each setting is described at its accessor there. */
	public static final class Builder {

		private Limits message = Limits.DEFAULT;

		private long maxBuffered = Runtime.getRuntime().maxMemory() / 4;

		private int maxConnections = 20_000;

		private int maxInFlight = 256;

		private int maxCasts = 10_000;

		private int maxThreads = (Runtime.version().feature() >= 21) ? 16_384 : 1024;

		private int maxLoginFailures = 5;

		private Duration messageTimeout = Duration.ofSeconds(30);

		private Duration callTimeout = Duration.ofSeconds(30);

		private @Nullable Rate rate;

		private Rate loginFailureRate = new Rate(30, Duration.ofMinutes(1));

		private Builder() {
		}

		public Builder message(Limits limits) {
			this.message = Objects.requireNonNull(limits, "limits");
			return this;
		}

		public Builder maxBuffered(long bytes) {
			this.maxBuffered = positive("max-buffered", bytes);
			return this;
		}

		public Builder maxConnections(int count) {
			this.maxConnections = (int) positive("max-connections", count);
			return this;
		}

		public Builder maxInFlight(int count) {
			this.maxInFlight = (int) positive("max-in-flight", count);
			return this;
		}

		public Builder maxCasts(int count) {
			this.maxCasts = (int) positive("max-casts", count);
			return this;
		}

		public Builder maxThreads(int count) {
			this.maxThreads = (int) positive("max-threads", count);
			return this;
		}

		public Builder maxLoginFailures(int count) {
			this.maxLoginFailures = (int) positive("max-login-failures", count);
			return this;
		}

		public Builder messageTimeout(Duration timeout) {
			this.messageTimeout = positive("message-timeout", timeout);
			return this;
		}

		public Builder callTimeout(Duration timeout) {
			this.callTimeout = positive("call-timeout", timeout);
			return this;
		}

		public Builder rate(@Nullable Rate rate) {
			this.rate = rate;
			return this;
		}

		public Builder loginFailureRate(Rate rate) {
			this.loginFailureRate = Objects.requireNonNull(rate, "rate");
			return this;
		}

		public GatewayLimits build() {
			return new GatewayLimits(this);
		}

		private static long positive(String key, long value) {
			if (value <= 0) {
				throw new IllegalArgumentException(key + " must be positive, not " + value);
			}
			return value;
		}

		private static Duration positive(String key, Duration value) {
			if (value.isNegative() || value.isZero()) {
				throw new IllegalArgumentException(key + " must be positive, not " + value);
			}
			// Deadlines are counted in nanoseconds, which must not overflow.
			return (value.compareTo(LONGEST) > 0) ? LONGEST : value;
		}

	}

}
