package io.bertgateway.spring.internal.web;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;

import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Decides when to look whether a session still holds a login. A look is no access. */
final class SessionWatch {

	private static final Duration IN_MEMORY = Duration.ofMillis(400);

	private static final Duration IN_STORE = Duration.ofSeconds(30);

	private static final Duration PATIENCE = Duration.ofSeconds(10);

	/** One timer for all sockets, which runs only while there are some. */
	private final Flux<Long> ticks = Flux.interval(IN_MEMORY, Schedulers.boundedElastic()).onBackpressureDrop().share();

	/** Each set is changed only while its key is computed. */
	private final Map<String, Set<Runnable>> listeners = new ConcurrentHashMap<>();

	/** Completes when a check, which is cheap, is false. */
	Mono<Void> inMemory(BooleanSupplier holds) {
		return this.ticks.takeWhile((tick) -> holds.getAsBoolean()).then();
	}

	/**
	 * Completes when a store does not say true, which it is asked now and then, and after
	 * each hint. Fails if it does not answer.
	 */
	Mono<Void> inStore(String hint, Mono<Boolean> holds) {
		return Flux.<Object>merge(hints(hint), Flux.interval(Duration.ZERO, IN_STORE))
			.onBackpressureLatest()
			.concatMap((reason) -> holds.defaultIfEmpty(false).timeout(PATIENCE))
			.takeWhile(Boolean::booleanValue)
			.then();
	}

	Flux<String> hints(String hint) {
		return Flux.create((sink) -> {
			Runnable listener = () -> sink.next(hint);
			this.listeners.compute(hint, (same, known) -> {
				Set<Runnable> all = (known != null) ? known : ConcurrentHashMap.newKeySet();
				all.add(listener);
				return all;
			});
			sink.onDispose(() -> this.listeners.computeIfPresent(hint, (same, all) -> {
				all.remove(listener);
				return all.isEmpty() ? null : all;
			}));
		});
	}

	/** Says that a session may have ended. */
	void hint(String hint) {
		this.listeners.getOrDefault(hint, Set.of()).forEach(Runnable::run);
	}

}
