package io.bertgateway.rpc.client;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;

/**
 * Makes an observation of each request. An upstream module forwards whatever name its
 * callers send, so only so many names become tags. Those that never succeeded have a
 * share of their own, and cannot crowd out real functions.
 */
final class ClientObservations {

	private static final String NAME = "bert.client.calls";

	/** Where Micrometer's context propagation keeps the current observation. */
	private static final String CONTEXT_KEY = "micrometer.observation";

	private static final int MAX_FUNCTIONS = 256;

	private static final int MAX_FAILED_FUNCTIONS = 32;

	private static final Set<String> ERROR_TYPES = Set.of(BertError.PROTOCOL, BertError.SERVER, BertError.USER,
			BertError.PROXY);

	private final ObservationRegistry registry;

	private final String client;

	private final Set<List<String>> functions = ConcurrentHashMap.newKeySet();

	private int failedFunctions;

	ClientObservations(ObservationRegistry registry, String client) {
		this.registry = registry;
		this.client = client;
	}

	<T> Flux<T> observe(Exchange.Kind kind, BertRequest request, Flux<T> exchange) {
		if (this.registry.isNoop()) {
			return exchange;
		}
		return Flux.deferContextual((context) -> {
			Observation observation = Observation.createNotStarted(NAME, this.registry)
				.contextualName(request.toString())
				.lowCardinalityKeyValue("client", this.client)
				.lowCardinalityKeyValue("kind", kind.name().toLowerCase(Locale.ROOT));
			context.<Observation>getOrEmpty(CONTEXT_KEY).ifPresent(observation::parentObservation);
			observation.start();
			AtomicBoolean stopped = new AtomicBoolean();
			BiConsumer<String, @Nullable Throwable> stop = (outcome, failure) -> {
				if (stopped.compareAndSet(false, true)) {
					stop(observation, request, outcome, failure);
				}
			};
			return exchange.doOnComplete(() -> stop.accept("success", null))
				.doOnError((failure) -> stop.accept(outcome(failure), failure))
				.doOnCancel(() -> stop.accept("cancelled", null));
		});
	}

	private void stop(Observation observation, BertRequest request, String outcome, @Nullable Throwable failure) {
		List<String> function = List.of(request.module(), request.function());
		boolean named = this.functions.contains(function) || admit(function, outcome.equals("success"));
		if (failure != null) {
			observation.error(failure);
		}
		observation.lowCardinalityKeyValue("module", named ? request.module() : "other")
			.lowCardinalityKeyValue("function", named ? request.function() : "other")
			.lowCardinalityKeyValue("outcome", outcome)
			.stop();
	}

	private synchronized boolean admit(List<String> function, boolean succeeded) {
		if (this.functions.size() >= MAX_FUNCTIONS || (!succeeded && this.failedFunctions >= MAX_FAILED_FUNCTIONS)) {
			return false;
		}
		if (this.functions.add(function) && !succeeded) {
			this.failedFunctions++;
		}
		return true;
	}

	private static String outcome(Throwable failure) {
		if (failure instanceof BertConnectionException) {
			return (failure instanceof BertTimeoutException) ? "timeout" : "unanswered";
		}
		return (failure instanceof BertRpcException error && ERROR_TYPES.contains(error.type())) ? error.type()
				: "unknown";
	}

}
