package io.bertgateway.spring.module;

import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.buffer.DataBuffer;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.spring.internal.function.FunctionDeclaration.Delivery;

/**
 * Whatever Spring can turn into a publisher: {@code Mono}, {@code Flux},
 * {@code CompletionStage}, Kotlin's {@code Flow}, and the types of other libraries.
 */
record ReactiveResult(ReactiveAdapter adapter, ResolvableType valueType, Delivery delivery) implements ResultKind {

	static @Nullable ResultKind of(ResolvableType type) {
		ReactiveAdapter adapter = ReactiveAdapterRegistry.getSharedInstance().getAdapter(type.toClass());
		if (adapter == null) {
			return null;
		}
		ResolvableType value = adapter.isNoValue() ? ResolvableType.forClass(Void.class)
				: type.as(adapter.getReactiveType()).getGeneric();
		if (DataBuffer.class.isAssignableFrom(value.toClass())) {
			return new ReactiveResult(adapter, value, Delivery.BYTES);
		}
		return new ReactiveResult(adapter, value, adapter.isMultiValue() ? Delivery.SERIES : Delivery.VALUE);
	}

	@Override
	public boolean blocking(boolean declared) {
		return false;
	}

	@Override
	public boolean deferred() {
		return true;
	}

	@Override
	public Mono<BertResult> convert(Object result, Reply reply) {
		Publisher<Object> values = this.adapter.toPublisher(result);
		return switch (this.delivery) {
			case VALUE -> Mono.from(values)
				.map(reply::laterValue)
				.switchIfEmpty(Mono.fromSupplier(() -> reply.laterValue(null)))
				.contextWrite(reply.context());
			case SERIES ->
				Mono.just(new BertResult.Items(Flux.from(values).map(reply::element).contextWrite(reply.context())));
			case BYTES ->
				ByteStreamResult.bytes(Flux.from(values).cast(DataBuffer.class).contextWrite(reply.context()));
		};
	}

}
