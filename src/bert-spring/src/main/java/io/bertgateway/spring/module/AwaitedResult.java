package io.bertgateway.spring.module;

import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import reactor.core.publisher.Mono;

import io.bertgateway.rpc.module.BertResult;

/** A {@code Callable} or a {@code Future}, for which the function's own thread waits. */
record AwaitedResult(ResolvableType valueType) implements ResultKind {

	static @Nullable ResultKind of(ResolvableType type) {
		return Stream.of(Callable.class, Future.class)
			.filter((holder) -> holder.isAssignableFrom(type.toClass()))
			.map((holder) -> new AwaitedResult(type.as(holder).getGeneric()))
			.findFirst()
			.orElse(null);
	}

	@Override
	public boolean blocking(boolean declared) {
		return true;
	}

	@Override
	public boolean deferred() {
		return true;
	}

	@Override
	public Mono<BertResult> convert(Object result, Reply reply) throws Exception {
		return Mono.just(reply.value((result instanceof Callable<?> work) ? work.call() : await((Future<?>) result)));
	}

	@SuppressWarnings("Interruption") // The work is as unwanted as the call that it
										// serves.
	private static @Nullable Object await(Future<?> future) throws InterruptedException {
		try {
			return future.get();
		}
		catch (ExecutionException ex) {
			throw new CompletionException(Objects.requireNonNullElse(ex.getCause(), ex));
		}
		catch (InterruptedException ex) {
			future.cancel(true);
			throw ex;
		}
	}

}
