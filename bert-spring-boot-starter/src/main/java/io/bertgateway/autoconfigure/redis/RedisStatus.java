package io.bertgateway.autoconfigure.redis;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/** Whether limits are shared at present, for the log and the meters. */
final class RedisStatus {

	private static final System.Logger logger = System.getLogger(RedisStatus.class.getName());

	private final AtomicBoolean failing = new AtomicBoolean();

	private final AtomicLong outages = new AtomicLong();

	void failed(String reason) {
		if (this.failing.compareAndSet(false, true)) {
			this.outages.incrementAndGet();
			logger.log(System.Logger.Level.WARNING,
					"The Redis of bert.gateway.redis.url fails, so this gateway counts its limits alone: " + reason);
		}
	}

	void answered() {
		if (this.failing.getAndSet(false)) {
			logger.log(System.Logger.Level.INFO, "Redis answers, so limits are shared again");
		}
	}

	boolean isUp() {
		return !this.failing.get();
	}

	long outages() {
		return this.outages.get();
	}

}
