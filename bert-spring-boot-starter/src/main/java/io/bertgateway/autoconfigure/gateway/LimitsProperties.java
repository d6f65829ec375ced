package io.bertgateway.autoconfigure.gateway;

import java.time.Duration;

import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import org.springframework.util.unit.DataSize;

import io.bertgateway.autoconfigure.codec.MessageLimitsProperties;
import io.bertgateway.core.Limits;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.limits.Rate;

/** The limits of the gateway. */
public class LimitsProperties extends MessageLimitsProperties {

	/**
	 * Memory that all connections together may use for requests and for answers that are
	 * not yet sent. A quarter of the heap by default.
	 */
	private @Nullable DataSize maxBuffered;

	/** Most connections. When full, the longest-idle anonymous one makes room. */
	private int maxConnections = 20_000;

	/**
	 * Most unanswered requests of one connection, and the most of its casts that run at
	 * once.
	 */
	private int maxInFlight = 256;

	/** Most running casts of all connections together. */
	private int maxCasts = 10_000;

	/**
	 * Most threads in blocking functions, of which one function gets at most half. 1,024
	 * by default, and 16,384 virtual ones from Java 21.
	 */
	private @Nullable Integer maxThreads;

	/**
	 * Time to finish a message once it is started, and the longest that a peer may leave
	 * answers unread.
	 */
	private Duration messageTimeout = Duration.ofSeconds(30);

	/**
	 * Time that a call or a cast may take. Not for subscriptions, nor for a byte stream
	 * that moves.
	 */
	private Duration callTimeout = Duration.ofSeconds(30);

	/**
	 * Calls a second for one principal, or for one address without a login. No limit by
	 * default.
	 */
	private @Nullable Integer rate;

	/** Failed logins that close a connection. */
	private int maxLoginFailures = 5;

	/** Failed logins a minute past which an address may not try. */
	private int loginFailureRate = 30;

	public @Nullable DataSize getMaxBuffered() {
		return this.maxBuffered;
	}

	public void setMaxBuffered(@Nullable DataSize maxBuffered) {
		this.maxBuffered = maxBuffered;
	}

	public int getMaxConnections() {
		return this.maxConnections;
	}

	public void setMaxConnections(int maxConnections) {
		this.maxConnections = maxConnections;
	}

	public int getMaxInFlight() {
		return this.maxInFlight;
	}

	public void setMaxInFlight(int maxInFlight) {
		this.maxInFlight = maxInFlight;
	}

	public int getMaxCasts() {
		return this.maxCasts;
	}

	public void setMaxCasts(int maxCasts) {
		this.maxCasts = maxCasts;
	}

	public @Nullable Integer getMaxThreads() {
		return this.maxThreads;
	}

	public void setMaxThreads(@Nullable Integer maxThreads) {
		this.maxThreads = maxThreads;
	}

	public Duration getMessageTimeout() {
		return this.messageTimeout;
	}

	public void setMessageTimeout(Duration messageTimeout) {
		this.messageTimeout = messageTimeout;
	}

	public Duration getCallTimeout() {
		return this.callTimeout;
	}

	public void setCallTimeout(Duration callTimeout) {
		this.callTimeout = callTimeout;
	}

	public @Nullable Integer getRate() {
		return this.rate;
	}

	public void setRate(@Nullable Integer rate) {
		this.rate = rate;
	}

	public int getMaxLoginFailures() {
		return this.maxLoginFailures;
	}

	public void setMaxLoginFailures(int maxLoginFailures) {
		this.maxLoginFailures = maxLoginFailures;
	}

	public int getLoginFailureRate() {
		return this.loginFailureRate;
	}

	public void setLoginFailureRate(int loginFailureRate) {
		this.loginFailureRate = loginFailureRate;
	}

	public GatewayLimits toLimits() {
		GatewayLimits.Builder limits = GatewayLimits.builder()
			.message(Limits.builder()
				.maxMessageSize(getMaxMessageSize().toBytes())
				.maxDepth(getMaxDepth())
				.maxTerms(getMaxTerms())
				.maxIntegerSize(maxIntegerBytes())
				.build())
			.maxConnections(this.maxConnections)
			.maxInFlight(this.maxInFlight)
			.maxCasts(this.maxCasts)
			.maxLoginFailures(this.maxLoginFailures)
			.messageTimeout(this.messageTimeout)
			.callTimeout(this.callTimeout)
			.rate((this.rate != null) ? rate("rate", this.rate, Duration.ofSeconds(1)) : null)
			.loginFailureRate(rate("login-failure-rate", this.loginFailureRate, Duration.ofMinutes(1)));
		if (this.maxBuffered != null) {
			limits.maxBuffered(this.maxBuffered.toBytes());
		}
		if (this.maxThreads != null) {
			limits.maxThreads(this.maxThreads);
		}
		return limits.build();
	}

	private static Rate rate(String key, int count, Duration period) {
		Assert.isTrue(count > 0, key + " must be positive, not " + count);
		return new Rate(count, period);
	}

}
