package io.bertgateway.spring.codec;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpOutputMessage;
import org.springframework.http.codec.EncoderHttpMessageWriter;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.util.function.SingletonSupplier;
import reactor.core.publisher.Mono;

/**
 * Offers BERT in a server's content negotiation as if it were the last writer. WebFlux
 * asks custom writers before its own, so a plain one would take over from JSON wherever a
 * client accepts anything or a handler names no type.
 */
final class LastChoiceWriter extends EncoderHttpMessageWriter<Object> {

	private final Supplier<List<HttpMessageWriter<?>>> all;

	LastChoiceWriter(BertEncoder encoder, Supplier<List<HttpMessageWriter<?>>> all) {
		super(encoder);
		this.all = SingletonSupplier.of(all);
	}

	private Stream<HttpMessageWriter<?>> others(ResolvableType type) {
		return this.all.get()
			.stream()
			.filter((writer) -> !(writer instanceof LastChoiceWriter) && writer.canWrite(type, null));
	}

	@Override
	public boolean canWrite(ResolvableType type, @Nullable MediaType mediaType) {
		if (mediaType != null) {
			return super.canWrite(type, mediaType);
		}
		// WebFlux asks about Object to sort its writers, before their list exists.
		return type.toClass() == Object.class
				|| (super.canWrite(type, BertMediaTypes.BERT) && others(type).findAny().isPresent());
	}

	@Override
	public List<MediaType> getWritableMediaTypes(ResolvableType type) {
		return Stream
			.concat(others(type).flatMap((writer) -> writer.getWritableMediaTypes(type).stream()),
					BertMediaTypes.ALL.stream())
			.toList();
	}

	@Override
	public Mono<Void> write(Publisher<?> values, ResolvableType type, @Nullable MediaType mediaType,
			ReactiveHttpOutputMessage message, Map<String, Object> hints) {
		HttpMessageWriter<Object> other = preferred(type, mediaType);
		return (other != null) ? other.write(values, type, null, message, hints)
				: super.write(values, type, mediaType, message, hints);
	}

	@Override
	public Mono<Void> write(Publisher<?> values, ResolvableType actualType, ResolvableType type,
			@Nullable MediaType mediaType, ServerHttpRequest request, ServerHttpResponse response,
			Map<String, Object> hints) {
		HttpMessageWriter<Object> other = preferred(type, mediaType);
		return (other != null) ? other.write(values, actualType, type, null, request, response, hints)
				: super.write(values, actualType, type, mediaType, request, response, hints);
	}

	@SuppressWarnings("unchecked")
	private @Nullable HttpMessageWriter<Object> preferred(ResolvableType type, @Nullable MediaType mediaType) {
		return (mediaType != null) ? null : (HttpMessageWriter<Object>) others(type).findFirst().orElse(null);
	}

}
