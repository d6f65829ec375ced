package io.bertgateway.rpc.client;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Pattern;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.transport.Kind;
import io.micrometer.observation.transport.SenderContext;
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

	private static final int MAX_TRACE_HEADERS = 32;

	private static final int MAX_TRACE_SIZE = 4096;

	private static final Pattern HEADER_NAME = Pattern.compile("[\\w.-]{1,256}");

	private static final Pattern HEADER_VALUE = Pattern.compile("[ -~]*");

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

	/** Observes an exchange, and gives it the headers that carry its trace on. */
	<T> Flux<T> observe(ClientExchange.Kind kind, BertRequest request,
			Function<Map<String, String>, Flux<T>> exchange) {
		if (this.registry.isNoop()) {
			return exchange.apply(Map.of());
		}
		return Flux.deferContextual((context) -> {
			Map<String, String> trace = new LinkedHashMap<>();
			SenderContext<Map<String, String>> sender = new SenderContext<>(
					(carrier, name, value) -> addHeader(trace, name, value), Kind.CLIENT);
			sender.setCarrier(trace);
			Observation observation = Observation.createNotStarted(NAME, () -> sender, this.registry)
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
			return exchange.apply(trace)
				.doOnComplete(() -> stop.accept("success", null))
				.doOnError((failure) -> stop.accept(outcome(failure), failure))
				.doOnCancel(() -> stop.accept("cancelled", null));
		});
	}

	/** A gateway would refuse the call for a header that HTTP could not carry. */
	private static void addHeader(Map<String, String> trace, String name, @Nullable String value) {
		if (value == null) {
			return;
		}
		int size = trace.entrySet()
			.stream()
			.mapToInt((header) -> header.getKey().length() + header.getValue().length())
			.sum();
		if (trace.size() < MAX_TRACE_HEADERS && size + name.length() + value.length() <= MAX_TRACE_SIZE
				&& HEADER_NAME.matcher(name).matches() && HEADER_VALUE.matcher(value).matches()) {
			trace.put(name, value.strip());
		}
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
