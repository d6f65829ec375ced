package io.bertgateway.rpc.client;

import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.stream.Stream;

import org.reactivestreams.Subscription;
import reactor.core.Exceptions;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Signal;

/**
 * Hands a publisher's items to a thread that waits for them. {@code Flux.toStream()}
 * would take a lock on the event loop for each, and let an error overtake the items
 * before it.
 */
final class Arrivals<T> extends BaseSubscriber<T> {

	private static final int BATCH = 16;

	private final BlockingQueue<Signal<T>> signals = new LinkedTransferQueue<>();

	private int taken;

	private Arrivals() {
	}

	/** Subscribes at once. Closing the stream cancels the rest. */
	static <T> Stream<T> stream(Flux<T> items) {
		Arrivals<T> arrivals = items.subscribeWith(new Arrivals<T>());
		return Stream.generate(arrivals::take)
			.takeWhile(Signal::isOnNext)
			.map((signal) -> Objects.requireNonNull(signal.get()))
			.onClose(arrivals::dispose);
	}

	private Signal<T> take() {
		Signal<T> signal;
		try {
			signal = this.signals.take();
		}
		catch (InterruptedException ex) {
			this.signals.add(Signal.error(ex));
			dispose();
			Thread.currentThread().interrupt();
			throw Exceptions.propagate(ex);
		}
		if (signal.isOnError()) {
			// Whoever asks again gets the failure again.
			this.signals.clear();
			this.signals.add(signal);
			throw Exceptions.propagate(Objects.requireNonNull(signal.getThrowable()));
		}
		if (++this.taken % BATCH == 0) {
			request(BATCH);
		}
		return signal;
	}

	@Override
	protected void hookOnSubscribe(Subscription subscription) {
		request(2L * BATCH);
	}

	@Override
	protected void hookOnNext(T item) {
		this.signals.add(Signal.next(item));
	}

	@Override
	protected void hookOnError(Throwable failure) {
		this.signals.add(Signal.error(failure));
	}

	@Override
	protected void hookOnComplete() {
		this.signals.add(Signal.complete());
	}

	@Override
	protected void hookOnCancel() {
		this.signals.add(Signal.complete());
	}

}
