package io.bertgateway.rpc.internal.dispatch;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;

import reactor.core.scheduler.Schedulers;

import io.bertgateway.rpc.internal.log.LastingLogger;

/** Counts how often each shared resource had no room, and logs it now and then. */
public final class Shortages {

	private static final System.Logger logger = LastingLogger.named("io.bertgateway.rpc.server.Gateway");

	private static final long LOG_INTERVAL = TimeUnit.SECONDS.toNanos(10);

	private final Map<Resource, Tally> tallies = new EnumMap<>(Resource.class);

	public Shortages() {
		for (Resource resource : Resource.values()) {
			this.tallies.put(resource, new Tally(new LongAdder(), new AtomicLong(System.nanoTime() - LOG_INTERVAL)));
		}
	}

	public void note(Resource resource) {
		Tally tally = Objects.requireNonNull(this.tallies.get(resource));
		tally.count().increment();
		long now = System.nanoTime();
		long last = tally.loggedAt().get();
		if (now - last >= LOG_INTERVAL && tally.loggedAt().compareAndSet(last, now)) {
			Schedulers.boundedElastic()
				.schedule(() -> logger.log(System.Logger.Level.WARNING,
						resource.problem + "; times so far: " + tally.count().sum()));
		}
	}

	/** Returns the counts by the keys of their limits. */
	public Map<String, Long> counts() {
		Map<String, Long> counts = new TreeMap<>();
		this.tallies.forEach((resource, tally) -> counts.put(resource.limit, tally.count().sum()));
		return Collections.unmodifiableMap(counts);
	}

	/** What all callers share. */
	public enum Resource {

		MEMORY("max-buffered", "Requests or answers are refused for lack of memory"),

		CONNECTIONS("max-connections", "Connections are closed or refused for lack of room"),

		CASTS("max-casts", "Casts are refused because too many are running"),

		THREADS("max-threads", "Calls have to wait for a thread"),

		WORKERS("workers.max-queued", "Calls are refused because too many wait for workers",
				"bert.gateway.workers.max-queued"),

		UPSTREAM_CONNECTIONS("clients.max-connections", "Calls have to wait for a connection to an upstream",
				"bert.clients.<name>.max-connections");

		private final String limit;

		private final String problem;

		Resource(String limit, String consequence) {
			this(limit, consequence, "bert.gateway.limits." + limit);
		}

		Resource(String limit, String consequence, String property) {
			this.limit = limit;
			this.problem = consequence + " (" + property + ")";
		}

	}

	private record Tally(LongAdder count, AtomicLong loggedAt) {
	}

}
