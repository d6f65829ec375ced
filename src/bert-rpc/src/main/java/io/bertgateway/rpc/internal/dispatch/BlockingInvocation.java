package io.bertgateway.rpc.internal.dispatch;

import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.RpcFunction;

/**
 * The one way in which a blocking function runs: on a thread of its lane, which a cancel
 * interrupts until the function has given its result.
 */
final class BlockingInvocation extends Mono<BertResult> {

	private final BlockingThreads.Lane lane;

	private final Execution execution;

	private final RpcFunction function;

	private final BertCall passed;

	BlockingInvocation(BlockingThreads.Lane lane, Execution execution, RpcFunction function, BertCall passed) {
		this.lane = lane;
		this.execution = execution;
		this.function = function;
		this.passed = passed;
	}

	@Override
	public void subscribe(CoreSubscriber<? super BertResult> actual) {
		Attempt attempt = new Attempt(actual);
		this.passed.clock().markQueued();
		actual.onSubscribe(attempt);
		if (!attempt.cancelled) {
			this.lane.submit(attempt, this.execution.loop());
		}
	}

	/** An interceptor may make several. */
	private final class Attempt extends Operators.DeferredSubscription implements Runnable, CoreSubscriber<BertResult> {

		private final CoreSubscriber<? super BertResult> actual;

		private volatile boolean cancelled;

		/** A thread that sees this late only takes the longer way. */
		private boolean requested;

		private @Nullable Thread thread;

		Attempt(CoreSubscriber<? super BertResult> actual) {
			this.actual = actual;
		}

		@Override
		public void run() {
			Execution execution = BlockingInvocation.this.execution;
			// A function that does not heed its interrupt still holds its arguments.
			CallScope scope = execution.call().scope();
			if (!scope.enter()) {
				return;
			}
			try {
				if (becomeInterruptible()) {
					scope.clock().markStarted();
					deliver(execution.invoke(BlockingInvocation.this.function, BlockingInvocation.this.passed));
				}
			}
			catch (Throwable ex) {
				onError(ErrorMapping.signallable(ex));
			}
			finally {
				stopBeingInterruptible();
				scope.leave();
			}
		}

		private void deliver(Mono<BertResult> result) {
			BertResult ready = this.requested ? ReadyResults.valueOf(result) : null;
			if (ready != null) {
				onNext(ready);
				onComplete();
			}
			else {
				result.subscribe(this);
			}
		}

		@Override
		public void request(long count) {
			this.requested = true;
			super.request(count);
		}

		private synchronized boolean becomeInterruptible() {
			this.thread = Thread.currentThread();
			return !this.cancelled;
		}

		// Whatever the thread does next must not find this call's interrupt.
		private void stopBeingInterruptible() {
			if (this.thread == Thread.currentThread()) {
				synchronized (this) {
					this.thread = null;
				}
				Thread.interrupted();
			}
		}

		@Override
		@SuppressWarnings("Interruption") // The lock keeps the interrupt within this
											// call.
		public void cancel() {
			synchronized (this) {
				this.cancelled = true;
				if (this.thread != null) {
					this.thread.interrupt();
				}
			}
			BlockingInvocation.this.lane.withdraw(this);
			super.cancel();
		}

		@Override
		public Context currentContext() {
			return this.actual.currentContext();
		}

		@Override
		public void onSubscribe(Subscription subscription) {
			if (this.cancelled) {
				// A result that is ready is taken even now, since it may have to be
				// closed.
				subscription.request(1);
			}
			set(subscription);
		}

		@Override
		public void onNext(BertResult result) {
			stopBeingInterruptible();
			if (this.cancelled) {
				UnreadResults.close(result);
			}
			else {
				this.actual.onNext(result);
			}
		}

		@Override
		public void onError(Throwable failure) {
			stopBeingInterruptible();
			if (!this.cancelled) {
				this.actual.onError(failure);
			}
		}

		@Override
		public void onComplete() {
			stopBeingInterruptible();
			if (!this.cancelled) {
				this.actual.onComplete();
			}
		}

	}

}
