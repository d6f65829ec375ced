package io.bertgateway.rpc.internal.dispatch;

import java.util.Objects;

import io.micrometer.common.KeyValue;
import io.micrometer.common.KeyValues;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.RpcFunction;

/** Makes each call a Micrometer observation, which is current while its function runs. */
public final class ObservingCallObserver implements CallObserver {

	private static final KeyValue RUNNING = KeyValue.of(CallTags.OUTCOME.key(), "running");

	private final ObservationRegistry registry;

	public ObservingCallObserver(ObservationRegistry registry) {
		this.registry = registry;
	}

	@Override
	public Observed start(Call call) {
		if (this.registry.isNoop()) {
			return Observed.NOTHING;
		}
		TraceOrigin origin = call.options().trace();
		Observation observation = (origin.parent() != null)
				? Observation.createNotStarted(CallTags.METER, this.registry)
					.parentObservation(origin.parent())
					.lowCardinalityKeyValues(tagsOf(call, RUNNING))
				: Observation.createNotStarted(CallTags.METER, () -> new CallContext(origin, tagsOf(call, RUNNING)),
						this.registry);
		if (observation.isNoop()) {
			return Observed.NOTHING;
		}
		observation.contextualName(CallTags.MODULE.valueOf(call, null) + "." + CallTags.FUNCTION.valueOf(call, null));
		return new Running(observation.start(), call);
	}

	// In the order of their keys, which spares a sort.
	private static KeyValues tagsOf(Call call, KeyValue outcome) {
		return KeyValues.of(tagOf(CallTags.FUNCTION, call, null), tagOf(CallTags.KIND, call, null),
				tagOf(CallTags.MODULE, call, null), outcome, tagOf(CallTags.TRANSPORT, call, null));
	}

	private static KeyValue tagOf(CallTags tag, Call call, @Nullable BertError error) {
		return KeyValue.of(tag.key(), tag.valueOf(call, error));
	}

	private record Running(Observation observation, Call call) implements Observed {

		@Override
		public void stop(@Nullable BertError error, @Nullable Throwable exception) {
			if (exception != null && !(exception instanceof BertRpcException)) {
				this.observation.error(exception);
			}
			KeyValue outcome = tagOf(CallTags.OUTCOME, this.call, error);
			if (this.observation.getContext() instanceof CallContext context) {
				context.end(tagsOf(this.call, outcome), outcome);
			}
			else {
				this.observation.lowCardinalityKeyValue(outcome);
			}
			this.observation.stop();
		}

		@Override
		public Mono<BertResult> invoke(RpcFunction function, BertCall call) throws Exception {
			return Objects.requireNonNull(this.observation.scopedChecked(() -> function.invoke(call)));
		}

		@Override
		public Context context() {
			return Context.of(TraceOrigin.CONTEXT_KEY, this.observation);
		}

	}

}
