package io.bertgateway.rpc.internal.dispatch;

import java.util.Objects;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.annotation.Observed;
import io.micrometer.observation.transport.Kind;
import io.micrometer.observation.transport.ReceiverContext;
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

	private final ObservationRegistry registry;

	public ObservingCallObserver(ObservationRegistry registry) {
		this.registry = registry;
	}

	@Override
	public Observed start(Call call) {
		if (this.registry.isNoop()) {
			return Observed.NOTHING;
		}
		Observation observation = create(call.options().trace());
		if (observation.isNoop()) {
			return Observed.NOTHING;
		}
		for (CallTags tag : CallTags.values()) {
			observation.lowCardinalityKeyValue(tag.key(),
					(tag == CallTags.OUTCOME) ? "running" : tag.valueOf(call, null));
		}
		observation.contextualName(CallTags.MODULE.valueOf(call, null) + "." + CallTags.FUNCTION.valueOf(call, null));
		return new Running(observation.start(), call);
	}

	private Observation create(TraceOrigin origin) {
		if (origin.parent() != null) {
			return Observation.createNotStarted(CallTags.METER, this.registry).parentObservation(origin.parent());
		}
		ReceiverContext<TraceOrigin> context = new ReceiverContext<>((carrier, name) -> carrier.headers().apply(name),
				Kind.SERVER);
		context.setCarrier(origin);
		return Observation.createNotStarted(CallTags.METER, () -> context, this.registry);
	}

	private record Running(Observation observation, Call call) implements Observed {

		@Override
		public void stop(@Nullable BertError error, @Nullable Throwable exception) {
			if (exception != null && !(exception instanceof BertRpcException)) {
				this.observation.error(exception);
			}
			this.observation.lowCardinalityKeyValue(CallTags.OUTCOME.key(), CallTags.OUTCOME.valueOf(this.call, error))
				.stop();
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
