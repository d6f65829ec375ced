package io.bertgateway.rpc.internal.dispatch;

import io.micrometer.observation.annotation.Observed;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.log.LastingLogger;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.CallListener;
import io.bertgateway.rpc.module.RpcFunction;

/** Tells a listener of the calls that another observer measures. */
public record ListeningCallObserver(CallObserver observer, CallListener listener) implements CallObserver {

	private static final System.Logger logger = LastingLogger.named(ListeningCallObserver.class.getName());

	@Override
	public Observed start(Call call) {
		Observed observed = this.observer.start(call);
		tell(() -> this.listener.started(call));
		return new Observed() {

			@Override
			public void stop(@Nullable BertError error, @Nullable Throwable exception) {
				observed.stop(error, exception);
				tell(() -> listener().ended(call, error));
			}

			@Override
			public Mono<BertResult> invoke(RpcFunction function, BertCall passed) throws Exception {
				return observed.invoke(function, passed);
			}

			@Override
			public Context context() {
				return observed.context();
			}
		};
	}

	private static void tell(Runnable notice) {
		try {
			notice.run();
		}
		catch (RuntimeException ex) {
			logger.log(System.Logger.Level.WARNING, "A call listener failed", ex);
		}
	}
}
