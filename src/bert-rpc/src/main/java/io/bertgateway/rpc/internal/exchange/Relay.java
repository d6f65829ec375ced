package io.bertgateway.rpc.internal.exchange;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;

import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.publisher.BaseSubscriber;
import reactor.util.context.Context;

import io.bertgateway.rpc.internal.dispatch.Execution;

/**
 * Brings a series from any thread to the loop, a few items ahead of their use. Each item
 * is leased on the thread that made it.
 *
 * @param <T> the items
 * @param <L> an item once it is leased
 */
abstract class Relay<T, L> extends BaseSubscriber<T> {

	final ResponseEncoder encoder;

	final Queue<L> waiting = new ConcurrentLinkedQueue<>();

	private final AtomicBoolean announced = new AtomicBoolean();

	private final Execution execution;

	private final Runnable onArrival;

	private volatile State state = State.SUBSCRIBING;

	private volatile @Nullable Throwable failure;

	private volatile boolean closed;

	/** How many items were asked for and not yet passed on. */
	private long outstanding;

	private boolean moved;

	Relay(ResponseEncoder encoder, Execution execution, Runnable onArrival) {
		this.encoder = encoder;
		this.execution = execution;
		this.onArrival = onArrival;
	}

	/** Leases an item on the thread that made it, or throws why it cannot. */
	abstract L lease(T item);

	/** Closes the lease of an item that will not be passed on. */
	abstract void release(L item);

	abstract boolean canPass();

	abstract void pass(L item);

	/** Returns how many items may be outstanding now. */
	abstract long window();

	/** Returns what follows the last item. */
	abstract Conclusion finish();

	final Outlet outlet() {
		return this.encoder.context().outlet();
	}

	/** Moves what can move, and returns the conclusion once the series has ended. */
	@Nullable Conclusion proceed() {
		this.announced.set(false);
		State state = this.state;
		L item;
		while (canPass() && (item = this.waiting.poll()) != null) {
			this.outstanding--;
			pass(item);
		}
		if (state == State.ENDED && this.waiting.isEmpty()) {
			Throwable failure = this.failure;
			return (failure != null) ? this.encoder.error(this.execution.errorFor(failure), this.execution) : finish();
		}
		long wanted = window() - this.outstanding;
		if (wanted > 0 && state == State.FLOWING) {
			this.outstanding += wanted;
			request(wanted);
		}
		return null;
	}

	/** Restarts the call's time: a stream may take any time as long as it moves. */
	final void noteMovement() {
		this.moved = true;
	}

	/** Tells whether it has moved since this was last asked. */
	final boolean hasMoved() {
		boolean moved = this.moved;
		this.moved = false;
		return moved;
	}

	/** Cancels the source and gives back all that waits. */
	void close() {
		this.closed = true;
		releaseWaiting();
		dispose();
	}

	private void releaseWaiting() {
		for (L item = this.waiting.poll(); item != null; item = this.waiting.poll()) {
			release(item);
		}
	}

	@Override
	public final Context currentContext() {
		return this.execution.context();
	}

	@Override
	protected final void hookOnSubscribe(Subscription subscription) {
		this.state = State.FLOWING;
		announce();
	}

	@Override
	protected final void hookOnNext(T item) {
		if (this.state == State.ENDED) {
			return;
		}
		try {
			this.waiting.add(lease(item));
		}
		catch (RuntimeException ex) {
			dispose();
			hookOnError(ex);
		}
		if (this.closed) {
			releaseWaiting();
		}
		announce();
	}

	@Override
	protected final void hookOnError(Throwable failure) {
		this.failure = failure;
		hookOnComplete();
	}

	@Override
	protected final void hookOnComplete() {
		this.state = State.ENDED;
		announce();
	}

	private void announce() {
		if (this.announced.compareAndSet(false, true)) {
			this.onArrival.run();
		}
	}

	/** How far the source is. */
	private enum State {

		SUBSCRIBING, FLOWING, ENDED

	}

}
