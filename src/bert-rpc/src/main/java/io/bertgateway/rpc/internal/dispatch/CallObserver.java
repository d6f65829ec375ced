package io.bertgateway.rpc.internal.dispatch;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.RpcFunction;

/** Measures calls, refused ones included. */
@FunctionalInterface
public interface CallObserver {

	CallObserver NONE = (call) -> Observed.NOTHING;

	Observed start(Call call);

	/** The measurement of one call. */
	@FunctionalInterface
	interface Observed {

		Observed NOTHING = (error, exception) -> {
		};

		/**
		 * Ends it.
		 * @param error what the call was answered with, if an error
		 * @param exception what its function failed with, if it did
		 */
		void stop(@Nullable BertError error, @Nullable Throwable exception);

		/** Runs the function so that what it does belongs to this measurement. */
		default Mono<BertResult> invoke(RpcFunction function, BertCall call) throws Exception {
			return function.invoke(call);
		}

		default Context context() {
			return Context.empty();
		}

	}

}
