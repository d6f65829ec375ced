package io.bertgateway.rpc.internal.dispatch;

import org.jspecify.annotations.Nullable;
import reactor.core.Fuseable;
import reactor.core.publisher.Mono;

import io.bertgateway.rpc.module.BertResult;

/**
 * Most functions have their result at once, and a subscription costs more than they do.
 */
public final class ReadyResults {

	private ReadyResults() {
	}

	/** Returns the value of a {@code Mono} that has it already, or else null. */
	public static @Nullable BertResult valueOf(Mono<BertResult> result) {
		try {
			return (result instanceof Fuseable.ScalarCallable<?> ready) ? (BertResult) ready.call() : null;
		}
		catch (Exception ex) {
			// Its subscriber gets the same failure.
			return null;
		}
	}

}
