package io.bertgateway.spring.module;

import java.io.InputStream;
import java.util.Objects;

import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import reactor.core.publisher.Flux;

/** The request's byte stream, which can be opened only once. */
final class ByteStreamParameter implements SuppliedParameter {

	private static final int PREFETCH = 4;

	/** Returns the adapter of a type that has many values to come, such as Flux. */
	static @Nullable ReactiveAdapter seriesAdapterOf(Class<?> type) {
		ReactiveAdapter adapter = ReactiveAdapterRegistry.getSharedInstance().getAdapter(type);
		return (adapter != null && adapter.isMultiValue() && adapter.getReactiveType() == type) ? adapter : null;
	}

	@Override
	public boolean supports(MethodParameter parameter) {
		ResolvableType type = ResolvableType.forMethodParameter(parameter);
		return type.toClass() == InputStream.class
				|| (seriesAdapterOf(type.toClass()) != null && type.getGeneric().toClass() == DataBuffer.class);
	}

	@Override
	public Source sourceFor(MethodParameter parameter) {
		ReactiveAdapter adapter = seriesAdapterOf(parameter.getParameterType());
		return (call) -> {
			Flux<DataBuffer> input = Objects.requireNonNull(call.input())
				.map(DefaultDataBufferFactory.sharedInstance::wrap);
			return (adapter != null) ? adapter.fromPublisher(input)
					: DataBufferUtils.subscriberInputStream(input, PREFETCH);
		};
	}

}
