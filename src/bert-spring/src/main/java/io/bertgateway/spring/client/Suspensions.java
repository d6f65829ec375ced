package io.bertgateway.spring.client;

import kotlin.coroutines.Continuation;
import kotlin.coroutines.intrinsics.IntrinsicsKt;
import kotlinx.coroutines.reactive.ReactiveFlowKt;
import kotlinx.coroutines.reactor.MonoKt;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.spring.internal.function.KotlinSignatures;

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
		Continuation<Object> caller = (Continuation<Object>) continuation;
		Object value = MonoKt.awaitSingleOrNull(result, caller);
		if (value == null || KotlinSignatures.unboxerOf(value.getClass()) == null) {
			return value;
		}
		// Only a caller that is resumed is sure to expect a value class in its box.
		IntrinsicsKt.intercepted(caller).resumeWith(value);
		return IntrinsicsKt.getCOROUTINE_SUSPENDED();
	}

}
