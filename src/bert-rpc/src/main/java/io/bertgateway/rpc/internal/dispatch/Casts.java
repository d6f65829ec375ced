package io.bertgateway.rpc.internal.dispatch;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.flow.Quota;
import io.bertgateway.rpc.internal.flow.TermSize;
import io.bertgateway.rpc.internal.log.LastingLogger;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.module.BertResult;

/** The casts that were accepted and have not ended. They outlive their connections. */
public final class Casts {

	private static final System.Logger logger = LastingLogger.named("io.bertgateway.rpc.server.Gateway");

	private static final int MAX_CALLBACK_ITEMS = 100_000;

	private static final int ITEMS_PER_TURN = 64;

	private static final int MAX_LOGGED_FUNCTIONS = 100;

	private final Set<Running> running = ConcurrentHashMap.newKeySet();

	private final AtomicLong cutOff = new AtomicLong();

	private final GatewayLimits limits;

	private final Quota slots;

	private final Callbacks callbacks;

	private final Shortages shortages;

	Casts(GatewayLimits limits, Callbacks callbacks, Shortages shortages) {
		this.limits = limits;
		this.slots = new Quota(limits.maxCasts(), 3);
		this.callbacks = callbacks;
		this.shortages = shortages;
	}

	public int count() {
		return this.running.size();
	}

	/** Returns how many a shutdown has ever cut off. */
	public long cutOffCount() {
		return this.cutOff.get();
	}

	/** Starts the work, or throws a {@link Refusal}. */
	void start(Execution execution, Mono<BertResult> work) {
		Call call = execution.call();
		Lease slot = Lease
			.tryOf(this.slots.budgetOf(List.of(call.module(), call.function()), call.resolution().standing()), 1);
		if (slot == null) {
			this.shortages.note(Shortages.Resource.CASTS);
			throw new Refusal(BertError.server(503, Errors.past("max-casts",
					"No room for a cast of " + call.describe() + " while " + count() + " casts are running")));
		}
		if (!execution.detach()) {
			slot.close();
			throw new Refusal(Errors.CANCELLED);
		}
		new Running(execution, slot).run(work);
	}

	// A series may never pause by itself, so it runs in short turns on other threads.
	private Mono<Term> resultOf(BertResult result, Call call) {
		if (result instanceof BertResult.Value value) {
			return Mono.just(value.term());
		}
		Flux<?> series = (result instanceof BertResult.Items items) ? items.terms()
				: ((BertResult.Bytes) result).chunks();
		// An item that nobody needs is let go of before it waits for its turn.
		Flux<?> paced = series.map((item) -> (call.hasCallback() && item instanceof Term) ? item : ListTerm.EMPTY)
			.buffer(ITEMS_PER_TURN)
			.concatMap((turn) -> Flux.fromIterable(turn).hide().subscribeOn(Schedulers.parallel()), 0);
		return call.hasCallback() ? collect(paced.ofType(Term.class), call) : paced.then(Mono.just(ListTerm.EMPTY));
	}

	private Mono<Term> collect(Flux<Term> items, Call call) {
		Lease lease = Lease.empty(call.shareOf(this));
		call.keep(lease);
		return items.take(MAX_CALLBACK_ITEMS + 1L).doOnNext((item) -> {
			if (!lease.tryGrow(TermSize.asItem(TermSize.atLeast(item, this.limits.maxBuffered())))) {
				call.reportNoRoom();
				throw new Refusal(Errors.noMemory("the result of the cast"));
			}
		}).collectList().map((terms) -> {
			if (terms.size() > MAX_CALLBACK_ITEMS) {
				throw new Refusal(
						BertError.protocol(413, "A callback takes at most " + MAX_CALLBACK_ITEMS + " values"));
			}
			return Term.list(terms);
		});
	}

	/**
	 * Gives up on the casts that are still at work, and has their callbacks told. It logs
	 * on the calling thread, since the process may be about to exit.
	 */
	public void cutOffAll() {
		Map<String, Integer> byFunction = new TreeMap<>();
		int all = 0;
		for (Running cast : this.running) {
			if (cast.tryAbort(Errors.SHUTTING_DOWN)) {
				byFunction.merge(cast.execution.call().describe(), 1, Integer::sum);
				all++;
			}
		}
		if (all > 0) {
			this.cutOff.addAndGet(all);
			logger.log(System.Logger.Level.WARNING,
					"Accepted casts that the shutdown has cut off (bert.gateway.grace-period): " + all + ". "
							+ byFunction.entrySet()
								.stream()
								.sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
								.limit(MAX_LOGGED_FUNCTIONS)
								.map((function) -> function.getKey() + ": " + function.getValue())
								.collect(Collectors.joining(", ")));
		}
	}

	private final class Running {

		private final Sinks.One<Term> abort = Sinks.one();

		private final Disposable.Swap timer = Disposables.swap();

		private final AtomicBoolean atWork = new AtomicBoolean(true);

		private final Execution execution;

		private final Lease slot;

		Running(Execution execution, Lease slot) {
			this.execution = execution;
			this.slot = slot;
		}

		void run(Mono<BertResult> work) {
			Call call = this.execution.call();
			Casts.this.running.add(this);
			call.clock().markStarted();
			work.flatMap((result) -> resultOf(result, call))
				.switchIfEmpty(Mono.error(() -> new Refusal(Errors.noSuchFunction(call.describe()))))
				.or(this.abort.asMono())
				.doOnNext((term) -> stop(null))
				.onErrorResume((failure) -> {
					BertError error = isCutOff(failure) ? Errors.SHUTTING_DOWN : this.execution.errorFor(failure);
					stop(error);
					return Mono.just(error.toTerm());
				})
				.flatMap((term) -> Casts.this.callbacks.send(call, term))
				.doFinally((signal) -> finish())
				.contextWrite(this.execution.context())
				.subscribe();
			checkTimeout();
		}

		/** Those are logged together. */
		private boolean isCutOff(Throwable failure) {
			return failure instanceof Refusal refusal && refusal.error().equals(Errors.SHUTTING_DOWN);
		}

		/** Time in a queue does not count: an accepted cast must get its turn. */
		private void checkTimeout() {
			if (this.timer.isDisposed()) {
				return;
			}
			Call call = this.execution.call();
			Duration timeout = Casts.this.limits.callTimeout();
			long left = timeout.minus(call.clock().worked()).toNanos();
			if (left > 0) {
				this.timer.replace(Schedulers.parallel().schedule(this::checkTimeout, left, TimeUnit.NANOSECONDS));
			}
			else {
				tryAbort(Errors.timedOut(call, timeout));
			}
		}

		boolean tryAbort(BertError error) {
			return this.atWork.compareAndSet(true, false) && this.abort.tryEmitError(new Refusal(error)).isSuccess();
		}

		private void stop(@Nullable BertError error) {
			this.atWork.set(false);
			this.timer.dispose();
			this.execution.stopCast(error);
		}

		private void finish() {
			this.slot.close();
			this.execution.releaseCast();
			Casts.this.running.remove(this);
		}

	}

}
