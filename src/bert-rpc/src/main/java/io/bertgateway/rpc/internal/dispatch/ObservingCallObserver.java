package io.bertgateway.rpc.internal.dispatch;

import java.util.Objects;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.annotation.Observed;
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

	/** The key under which Reactor's and Spring's instrumentation look for a parent. */
	private static final String CONTEXT_KEY = "micrometer.observation";

	private final ObservationRegistry registry;

	public ObservingCallObserver(ObservationRegistry registry) {
		this.registry = registry;
	}

	@Override
	public Observed start(Call call) {
		if (this.registry.isNoop()) {
			return Observed.NOTHING;
		}
		Observation observation = Observation.createNotStarted(CallTags.METER, this.registry);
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

	private record Running(Observation observation, Call call) implements Observed {

		@Override
		public void stop(@Nullable BertError error) {
			Throwable exception = this.call.exception();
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
			return Context.of(CONTEXT_KEY, this.observation);
		}

	}

}
