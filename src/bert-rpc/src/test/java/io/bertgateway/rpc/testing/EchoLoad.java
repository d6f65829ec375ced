package io.bertgateway.rpc.testing;

import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;

import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Calls from many callers at once, each of which checks that the answer is its own. */
public final class EchoLoad implements AutoCloseable {

	private static final int CALLERS = 16;

	private final AtomicLong answered = new AtomicLong();

	private final Queue<Object> faults = new ConcurrentLinkedQueue<>();

	private final Disposable calls;

	/**
	 * Starts calling, for two minutes at most. Failures of the tolerated kind are no
	 * fault.
	 */
	public EchoLoad(Function<Term, Mono<Term>> echo, Predicate<Throwable> tolerated) {
		this.calls = Flux.range(0, Integer.MAX_VALUE)
			.map(Term::integer)
			.flatMap((sent) -> echo.apply(sent).doOnNext((received) -> {
				if (!received.equals(sent)) {
					this.faults.add(sent + " was answered with " + received);
				}
				this.answered.incrementAndGet();
			}).onErrorResume(tolerated, (failure) -> Mono.empty()).then(Mono.delay(Duration.ofMillis(1))), CALLERS)
			.take(Duration.ofMinutes(2))
			.subscribe(null, this.faults::add);
	}

	/** Waits until a hundred more calls have been answered. */
	public void awaitProgress() {
		long goal = this.answered.get() + 100;
		await().atMost(Duration.ofSeconds(60)).until(() -> this.answered.get() >= goal || !this.faults.isEmpty());
	}

	/** Stops, and asserts that each answer reached its own caller. */
	@Override
	public void close() {
		this.calls.dispose();
		assertThat(this.faults).isEmpty();
	}

}
