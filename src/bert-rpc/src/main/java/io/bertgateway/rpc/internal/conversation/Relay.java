package io.bertgateway.rpc.internal.conversation;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;

import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.publisher.BaseSubscriber;
import reactor.util.context.Context;

/**
 * Brings a series from any thread to the event loop, a few items ahead of their use.
 *
 * @param <T> the type of the items
 */
abstract class Relay<T> extends BaseSubscriber<T> {

	final Job job;

	private final Queue<T> items = new ConcurrentLinkedQueue<>();

	private final AtomicBoolean stirred = new AtomicBoolean();

	private volatile @Nullable Throwable failure;

	private volatile boolean subscribed;

	private volatile boolean done;

	/** How many items were asked for and not yet taken. */
	private long outstanding;

	Relay(Job job) {
		this.job = job;
	}

	/** Returns how many items may be outstanding now. */
	abstract long window();

	boolean canTake() {
		return true;
	}

	/** Passes on what it has taken and kept, and tells whether that was all. */
	boolean deliver() {
		return true;
	}

	/** Uses an item, or throws why it cannot. */
	abstract void take(T item);

	/** Returns the answer that follows the last item. */
	abstract Answer finish();

	/** Gives back what it holds. */
	void release() {
		dispose();
	}

	/** Moves what can move, and returns the job's answer once the series has ended. */
	final @Nullable Answer pump() {
		this.stirred.set(false);
		boolean done = this.done;
		T item;
		while (canTake() && (item = this.items.poll()) != null) {
			this.outstanding--;
			take(item);
		}
		if (deliver() && done && this.items.isEmpty()) {
			Throwable failure = this.failure;
			return (failure != null) ? this.job.answerTo(failure) : finish();
		}
		long wanted = window() - this.outstanding;
		if (wanted > 0 && this.subscribed) {
			this.outstanding += wanted;
			request(wanted);
		}
		return null;
	}

	@Override
	public final Context currentContext() {
		return this.job.currentContext();
	}

	@Override
	protected final void hookOnSubscribe(Subscription subscription) {
		this.subscribed = true;
		stir();
	}

	@Override
	protected final void hookOnNext(T item) {
		this.items.add(item);
		stir();
	}

	@Override
	protected final void hookOnError(Throwable failure) {
		this.failure = failure;
		hookOnComplete();
	}

	@Override
	protected final void hookOnComplete() {
		this.done = true;
		stir();
	}

	private void stir() {
		if (this.stirred.compareAndSet(false, true)) {
			this.job.stir();
		}
	}

}
