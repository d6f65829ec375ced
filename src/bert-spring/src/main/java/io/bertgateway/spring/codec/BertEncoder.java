package io.bertgateway.spring.codec;

import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.EncodingException;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferFactory;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.codec.HttpMessageEncoder;
import org.springframework.http.codec.JacksonCodecSupport;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.util.MimeType;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.ObjectWriter;

import io.bertgateway.jackson.BertMapper;

/**
 * Encodes a single value as a term, and a {@code Flux} as terms that each follow a length
 * of four bytes and are flushed as they come. In base64 a {@code Flux} is one list. It
 * serves only the {@link BertMediaTypes}, asked for by name.
 *
 * @see BertCodecs
 */
public final class BertEncoder implements HttpMessageEncoder<Object> {

	private final Bodies bodies;

	public BertEncoder(BertMapper mapper) {
		this.bodies = new Bodies(mapper);
	}

	@Override
	public List<MimeType> getEncodableMimeTypes() {
		return List.copyOf(BertMediaTypes.ALL);
	}

	@Override
	public List<MediaType> getStreamingMediaTypes() {
		return List.of(BertMediaTypes.BERT, BertMediaTypes.ERLANG);
	}

	// A problem report keeps its own media type, which every HTTP client knows.
	@Override
	public boolean canEncode(ResolvableType elementType, @Nullable MimeType mimeType) {
		return BertMediaTypes.isNamed(mimeType) && !ProblemDetail.class.isAssignableFrom(elementType.toClass());
	}

	@Override
	public Flux<DataBuffer> encode(Publisher<?> values, DataBufferFactory buffers, ResolvableType elementType,
			@Nullable MimeType mimeType, @Nullable Map<String, Object> hints) {
		if (values instanceof Mono<?> single) {
			return single.map((value) -> encodeValue(value, buffers, elementType, mimeType, hints)).flux();
		}
		if (BertMediaTypes.isBase64(mimeType)) {
			ResolvableType listType = ResolvableType.forClassWithGenerics(List.class, elementType);
			return encode(Flux.from(values).collectList(), buffers, listType, mimeType, hints);
		}
		ObjectWriter writer = writer(elementType, mimeType, hints);
		return Flux.from(values).map((value) -> buffers.wrap(Frames.frame(write(writer, value, mimeType))));
	}

	@Override
	public DataBuffer encodeValue(Object value, DataBufferFactory buffers, ResolvableType valueType,
			@Nullable MimeType mimeType, @Nullable Map<String, Object> hints) {
		return buffers.wrap(write(writer(valueType, mimeType, hints), value, mimeType));
	}

	private ObjectWriter writer(ResolvableType type, @Nullable MimeType mimeType, @Nullable Map<String, Object> hints) {
		Map<String, Object> known = (hints != null) ? hints : Map.of();
		return this.bodies.writer(type, mimeType, known.get(JacksonCodecSupport.JSON_VIEW_HINT),
				known.get(JacksonCodecSupport.FILTER_PROVIDER_HINT));
	}

	private static byte[] write(ObjectWriter writer, Object value, @Nullable MimeType mimeType) {
		try {
			return Bodies.write(writer, value, mimeType);
		}
		catch (JacksonException ex) {
			throw new EncodingException("Cannot write BERT: " + ex.getOriginalMessage(), ex);
		}
	}

	@Override
	public Map<String, Object> getEncodeHints(ResolvableType actualType, ResolvableType elementType,
			@Nullable MediaType mediaType, ServerHttpRequest request, ServerHttpResponse response) {
		Class<?> view = Bodies.viewOf(actualType.getSource());
		return (view != null) ? Map.of(JacksonCodecSupport.JSON_VIEW_HINT, view) : Map.of();
	}

}
