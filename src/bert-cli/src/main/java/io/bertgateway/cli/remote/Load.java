package io.bertgateway.cli.remote;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;

import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.client.BertConnectionException;
import io.bertgateway.rpc.client.BertRequest;

/** Calls that follow one another without a pause, and a record of how long they took. */
final class Load {

	private static final int SIGNIFICANT_DIGITS = 3;

	/**
	 * A histogram of a fixed range never grows, which would take a lock on the event
	 * loop.
	 */
	private static final long LONGEST_NANOS = Duration.ofDays(1).toNanos();

	private final BertRequest request;

	private final Recorder latencies = new Recorder(LONGEST_NANOS, SIGNIFICANT_DIGITS);

	private final LongAdder errors = new LongAdder();

	private final AtomicReference<@Nullable Throwable> firstError = new AtomicReference<>();

	private volatile boolean stopped;

	Load(BertRequest request) {
		this.request = request;
	}

	/** Keeps one call in flight until the load is stopped. */
	Mono<Void> lane(BertClient client) {
		return Mono.defer(() -> timedCall(client)).repeat(() -> !this.stopped).then();
	}

	private Mono<Term> timedCall(BertClient client) {
		long start = System.nanoTime();
		return client.call(this.request)
			.doOnNext((result) -> this.latencies.recordValue(Math.min(System.nanoTime() - start, LONGEST_NANOS)))
			.onErrorResume((failure) -> {
				this.errors.increment();
				this.firstError.compareAndSet(null, failure);
				// A client without a connection fails at once, which must not become a
				// busy loop.
				return (failure instanceof BertConnectionException)
						? Mono.delay(Duration.ofMillis(10)).then(Mono.empty()) : Mono.empty();
			});
	}

	void stop() {
		this.stopped = true;
	}

	/** Returns the nanoseconds of the calls that succeeded since it was last asked. */
	Histogram takeLatencies() {
		return this.latencies.getIntervalHistogram();
	}

	long errors() {
		return this.errors.sum();
	}

	@Nullable Throwable firstError() {
		return this.firstError.get();
	}

}
