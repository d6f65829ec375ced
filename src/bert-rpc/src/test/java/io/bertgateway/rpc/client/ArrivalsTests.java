package io.bertgateway.rpc.client;

import java.util.Iterator;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;

class ArrivalsTests {

	@Test
	void givesAllItemsInOrderAndAsksForFewAhead() {
		AtomicInteger produced = new AtomicInteger();
		Iterator<Integer> items = Arrivals.stream(Flux.range(0, 1000).doOnNext((item) -> produced.incrementAndGet()))
			.iterator();
		for (int i = 0; i < 1000; i++) {
			assertThat(items.next()).isEqualTo(i);
			assertThat(produced).hasValueLessThanOrEqualTo(i + 33);
		}
		assertThat(items.hasNext()).isFalse();
	}

	@Test
	void aFailureFollowsTheItemsAndStays() {
		Iterator<Integer> items = Arrivals.stream(Flux.just(1).concatWith(Mono.error(new IllegalStateException())))
			.iterator();
		assertThat(items.next()).isOne();
		assertThatIllegalStateException().isThrownBy(items::hasNext);
		assertThatIllegalStateException().isThrownBy(items::hasNext);
	}

	@Test
	void closingCancelsAndEndsTheWait() {
		AtomicBoolean cancelled = new AtomicBoolean();
		Stream<Object> stream = Arrivals.stream(Flux.never().doOnCancel(() -> cancelled.set(true)));
		Iterator<Object> items = stream.iterator();
		stream.close();
		assertThat(cancelled).isTrue();
		assertThat(items.hasNext()).isFalse();
	}

	@Test
	void anInterruptCancels() {
		AtomicBoolean cancelled = new AtomicBoolean();
		Stream<Object> stream = Arrivals.stream(Flux.never().doOnCancel(() -> cancelled.set(true)));
		Thread.currentThread().interrupt();
		Throwable failure = catchThrowable(stream::toList);
		assertThat(Thread.interrupted()).isTrue();
		assertThat(failure).hasCauseInstanceOf(InterruptedException.class);
		assertThat(cancelled).isTrue();
	}

}
