package io.bertgateway.spring.client;

import kotlin.coroutines.Continuation;
import kotlinx.coroutines.reactive.ReactiveFlowKt;
import kotlinx.coroutines.reactor.MonoKt;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Hands results to Kotlin's coroutines. This class is loaded only if they are there. */
final class Suspensions {

	private Suspensions() {
	}

	static Object flowOf(Flux<?> values) {
		return ReactiveFlowKt.asFlow(values);
	}

	/** Suspends the caller until the result is there; cancelling it cancels the call. */
	@SuppressWarnings("unchecked")
	static @Nullable Object await(Mono<Object> result, Object continuation) {
		return MonoKt.awaitSingleOrNull(result, (Continuation<Object>) continuation);
	}

}
