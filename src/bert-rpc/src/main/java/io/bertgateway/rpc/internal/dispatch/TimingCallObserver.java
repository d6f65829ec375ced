package io.bertgateway.rpc.internal.dispatch;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.observation.annotation.Observed;
import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.module.BertCall;

/**
 * Records each call in a timer, and makes no observation. That gives the same metrics
 * without traces, at a small part of the cost, since a timer is looked up only once.
 */
public final class TimingCallObserver implements CallObserver {

	private final Map<Key, Timer> successes = new ConcurrentHashMap<>();

	private final MeterRegistry registry;

	public TimingCallObserver(MeterRegistry registry) {
		this.registry = registry;
	}

	@Override
	public Observed start(Call call) {
		long start = System.nanoTime();
		return (error) -> timerFor(call, error).record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
	}

	private Timer timerFor(Call call, @Nullable BertError error) {
		if (error != null) {
			return register(call, error);
		}
		Key key = new Key(call.knownModule(), call.knownFunction(), call.kind(), call.caller().transport());
		Timer timer = this.successes.get(key);
		return (timer != null) ? timer : this.successes.computeIfAbsent(key, (absent) -> register(call, null));
	}

	private Timer register(Call call, @Nullable BertError error) {
		Timer.Builder timer = Timer.builder(CallTags.METER);
		for (CallTags tag : CallTags.values()) {
			timer.tag(tag.key(), tag.valueOf(call, error));
		}
		return timer.register(this.registry);
	}

	private record Key(@Nullable String module, @Nullable String function, BertCall.Kind kind, String transport) {
	}

}
