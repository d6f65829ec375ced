package io.bertgateway.spring.internal.web;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

import reactor.core.scheduler.Schedulers;

/** Logs the origins that are refused, at most one in ten seconds. */
final class RefusedOrigins {

	private static final System.Logger logger = System.getLogger("io.bertgateway.rpc.server.Gateway");

	private static final long INTERVAL = TimeUnit.SECONDS.toNanos(10);

	private static final int MAX_LENGTH = 200;

	private final AtomicLong loggedAt = new AtomicLong(System.nanoTime() - INTERVAL);

	void add(String origin) {
		long now = System.nanoTime();
		long last = this.loggedAt.get();
		if (now - last >= INTERVAL && this.loggedAt.compareAndSet(last, now)) {
			String shown = origin.substring(0, Math.min(origin.length(), MAX_LENGTH)).replaceAll("[^!-~]", "?");
			Schedulers.boundedElastic()
				.schedule(() -> logger.log(System.Logger.Level.WARNING, "A page from the origin " + shown
						+ " was refused. If it is yours, add it to bert.gateway.websocket.allowed-origins"));
		}
	}

}
