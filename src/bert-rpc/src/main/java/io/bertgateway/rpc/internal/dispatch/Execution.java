package io.bertgateway.rpc.internal.dispatch;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.flow.Loop;
import io.bertgateway.rpc.internal.log.LateFailures;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.ErrorDetail;
import io.bertgateway.rpc.module.RpcFunction;

/**
 * One call from its start to its end, which is measured once. The exchange ends it,
 * unless it has become a running cast. Safe on any thread.
 */
public final class Execution {

	private final CallObserver observer;

	private final ErrorMapping errors;

	private final Loop loop;

	private Call call;

	private State state = State.NEW;

	private CallObserver.Observed observed = CallObserver.Observed.NOTHING;

	private volatile @Nullable Throwable exception;

	private volatile @Nullable CompletableFuture<Void> castEnd;

	Execution(Call call, CallObserver observer, ErrorMapping errors, Loop loop) {
		this.call = call;
		this.observer = observer;
		this.errors = errors;
		this.loop = loop;
	}

	public Call call() {
		return this.call;
	}

	/** Returns the loop of the caller's connection. */
	Loop loop() {
		return this.loop;
	}

	/** Returns the Reactor context for the subscribers of this call's results. */
	public Context context() {
		return this.observed.context().putAll(LateFailures.IGNORED.readOnly());
	}

	/** Returns what the function threw, once that has been mapped to an error. */
	public @Nullable Throwable exception() {
		return this.exception;
	}

	/** Returns the end of the work if this is a cast that was accepted. */
	public @Nullable CompletableFuture<Void> castEnd() {
		return this.castEnd;
	}

	public BertError errorFor(Throwable failure) {
		Throwable exception = ErrorMapping.unwrap(failure);
		this.exception = exception;
		return this.errors.map(exception, this.call, this.castEnd != null);
	}

	/** Returns an error as the caller reads it. */
	public BertError worded(BertError error) {
		return this.errors.worded(error, this.call);
	}

	/** Returns how much of an exception the caller may see. */
	public ErrorDetail errorDetail() {
		return this.errors.detail();
	}

	/** Starts to measure the call as it is resolved now, unless it has been given up. */
	synchronized boolean begin(Call resolved) {
		if (this.state != State.NEW) {
			return false;
		}
		this.call = resolved;
		this.state = State.RUNNING;
		this.observed = this.observer.start(resolved);
		return true;
	}

	/** Runs a function so that what it does belongs to this measurement. */
	Mono<BertResult> invoke(RpcFunction function, BertCall passed) {
		try {
			return this.observed.invoke(function, passed);
		}
		catch (Throwable ex) {
			return Mono.error(ErrorMapping.signallable(ex));
		}
	}

	/** Lets a cast outlive its exchange, unless that has been given up. */
	synchronized boolean detach() {
		if (this.state != State.RUNNING || !this.call.scope().enter()) {
			return false;
		}
		this.state = State.DETACHED;
		this.castEnd = new CompletableFuture<>();
		return true;
	}

	/** Ends the measurement of a detached cast, whose callback may still be sent. */
	void stopCast(@Nullable BertError error) {
		this.observed.stop(error, this.exception);
	}

	void releaseCast() {
		this.call.scope().leave();
		Objects.requireNonNull(this.castEnd).complete(null);
	}

	/** Notes that the exchange is over. A call that never got to run is measured too. */
	public void end(@Nullable BertError error) {
		State before;
		synchronized (this) {
			before = this.state;
			this.state = State.ENDED;
		}
		try {
			if (before == State.NEW) {
				this.observer.start(this.call).stop(error, null);
			}
			else if (before == State.RUNNING) {
				this.observed.stop(error, this.exception);
			}
		}
		finally {
			this.call.scope().leave();
		}
	}

	private enum State {

		NEW, RUNNING, DETACHED, ENDED

	}

}
