package io.bertgateway.rpc.internal.dispatch;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.module.BertResult;

/** The casts that were accepted and have not ended. They outlive their connections. */
public final class Casts {

	private static final int MAX_CALLBACK_ITEMS = 100_000;

	private static final int ITEMS_PER_TURN = 64;

	private final Set<Running> running = ConcurrentHashMap.newKeySet();

	private final GatewayLimits limits;

	private final ErrorMapping errors;

	private final Callbacks callbacks;

	Casts(GatewayLimits limits, ErrorMapping errors, Callbacks callbacks) {
		this.limits = limits;
		this.errors = errors;
		this.callbacks = callbacks;
	}

	public int count() {
		return this.running.size();
	}

	/** Starts the work, or throws a {@link Refusal}. */
	void start(Call call, Mono<BertResult> work) {
		if (this.running.size() >= this.limits.maxCasts()) {
			throw new Refusal(BertError.server(503,
					Errors.past("max-casts", this.limits.maxCasts() + " casts are still running")));
		}
		Running cast = new Running(call);
		this.running.add(cast);
		call.castEnd = cast.end.asMono();
		call.clock().markStarted();
		Mono<Term> result = work.flatMap((outcome) -> resultOf(outcome, call))
			.switchIfEmpty(Mono.error(() -> new Refusal(Errors.noSuchFunction(call))))
			.or(cast.abort.asMono());
		result.doOnNext((term) -> call.observed.stop(null)).onErrorResume((failure) -> {
			BertError error = this.errors.map(failure, call);
			call.observed.stop(error);
			return Mono.just(error.toTerm());
		})
			.flatMap((term) -> this.callbacks.send(call, term))
			.doFinally((signal) -> cast.finish())
			.contextWrite(call.context())
			.subscribe();
		cast.checkTimeout();
	}

	// A series may never pause by itself, so it runs in short turns on other threads.
	private static Mono<Term> resultOf(BertResult result, Call call) {
		if (result instanceof BertResult.Value value) {
			return Mono.just(value.term());
		}
		Flux<?> series = (result instanceof BertResult.Items items) ? items.terms()
				: ((BertResult.Bytes) result).chunks();
		Flux<?> paced = series.buffer(ITEMS_PER_TURN)
			.concatMap((turn) -> Flux.fromIterable(turn).hide().subscribeOn(Schedulers.parallel()), 0);
		if (call.callback() == null) {
			return paced.then(Mono.just(ListTerm.EMPTY));
		}
		return paced.ofType(Term.class).take(MAX_CALLBACK_ITEMS + 1L).collectList().map((terms) -> {
			if (terms.size() > MAX_CALLBACK_ITEMS) {
				throw new Refusal(
						BertError.protocol(413, "A callback takes at most " + MAX_CALLBACK_ITEMS + " values"));
			}
			return Term.list(terms);
		});
	}

	/** Gives up on the casts that the grace period did not see to their end. */
	public void abortAll() {
		this.running.forEach((cast) -> cast.abort.tryEmitError(new Refusal(Errors.SHUTTING_DOWN)));
	}

	private final class Running {

		private final Sinks.One<Term> abort = Sinks.one();

		private final Sinks.Empty<Void> end = Sinks.empty();

		private final Disposable.Swap timer = Disposables.swap();

		private final Call call;

		Running(Call call) {
			this.call = call;
		}

		/** Time in a queue does not count: an accepted cast must get its turn. */
		void checkTimeout() {
			if (this.timer.isDisposed()) {
				return;
			}
			Duration timeout = Casts.this.limits.callTimeout();
			long left = timeout.minus(this.call.clock().worked()).toNanos();
			if (left > 0) {
				this.timer.replace(Schedulers.parallel().schedule(this::checkTimeout, left, TimeUnit.NANOSECONDS));
			}
			else {
				this.abort.tryEmitError(new Refusal(Errors.timedOut(this.call, timeout)));
			}
		}

		void finish() {
			this.timer.dispose();
			Casts.this.running.remove(this);
			this.end.tryEmitEmpty();
		}

	}

}
