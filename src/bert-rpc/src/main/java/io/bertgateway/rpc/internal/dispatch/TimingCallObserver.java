package io.bertgateway.rpc.internal.dispatch;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.module.BertCall;

/**
 * Records each call in a timer, and makes no observation. That gives the same meter
 * without traces, at a small part of the cost, since a timer is looked up only once.
 */
public final class TimingCallObserver implements CallObserver {

	private final Map<Route, Map<String, List<Success>>> successes = new ConcurrentHashMap<>();

	private final MeterRegistry registry;

	public TimingCallObserver(MeterRegistry registry) {
		this.registry = registry;
	}

	@Override
	public Observed start(Call call) {
		long start = System.nanoTime();
		return (error, exception) -> timerFor(call, error).record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
	}

	private Timer timerFor(Call call, @Nullable BertError error) {
		Route route = call.resolution().route();
		if (error != null || route == null) {
			return register(call, error);
		}
		Map<String, List<Success>> functions = entryOf(this.successes, route, ConcurrentHashMap::new);
		List<Success> known = functions.get(call.function());
		if (known == null) {
			known = entryOf(functions, Objects.requireNonNullElse(call.knownFunction(), ""), CopyOnWriteArrayList::new);
		}
		for (Success success : known) {
			if (success.kind() == call.kind() && success.transport().equals(call.requester().transport())) {
				return success.timer();
			}
		}
		Timer timer = register(call, null);
		known.add(new Success(call.kind(), call.requester().transport(), timer));
		return timer;
	}

	// Unlike computeIfAbsent, get never locks.
	private static <K, V> V entryOf(Map<K, V> map, K key, Supplier<V> empty) {
		V value = map.get(key);
		return (value != null) ? value : map.computeIfAbsent(key, (absent) -> empty.get());
	}

	private Timer register(Call call, @Nullable BertError error) {
		Timer.Builder timer = Timer.builder(CallTags.METER);
		for (CallTags tag : CallTags.values()) {
			timer.tag(tag.key(), tag.valueOf(call, error));
		}
		return timer.register(this.registry);
	}

	private record Success(BertCall.Kind kind, String transport, Timer timer) {
	}

}
