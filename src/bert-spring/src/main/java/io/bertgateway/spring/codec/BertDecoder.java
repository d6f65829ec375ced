package io.bertgateway.spring.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.CodecException;
import org.springframework.core.codec.DecodingException;
import org.springframework.core.io.Resource;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.codec.HttpMessageDecoder;
import org.springframework.http.codec.JacksonCodecSupport;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.util.MimeType;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.exc.InvalidDefinitionException;

import io.bertgateway.jackson.BertMapper;

/**
 * Decodes a body that is one term, or terms that each follow a length of four bytes. A
 * {@code Flux} gets such terms as they arrive, or else the elements of a list; a single
 * value gets them as a list. It serves only the {@link BertMediaTypes}, asked for by
 * name.
 *
 * @see BertCodecs
 */
public final class BertDecoder implements HttpMessageDecoder<Object> {

	private static final int SPRING_DEFAULT_SIZE = 256 * 1024;

	private final Bodies bodies;

	private volatile int maxInMemorySize = SPRING_DEFAULT_SIZE;

	public BertDecoder(BertMapper mapper) {
		this.bodies = new Bodies(mapper);
	}

	/**
	 * Sets how many bytes of one term may be buffered: 256 KB by default, as in Spring's
	 * own decoders, and -1 for no limit but the mapper's.
	 */
	public void setMaxInMemorySize(int bytes) {
		this.maxInMemorySize = bytes;
	}

	private int maxSize(@Nullable MimeType mimeType) {
		int buffered = this.maxInMemorySize;
		return Math.min((buffered < 0) ? Integer.MAX_VALUE : buffered, this.bodies.maxSize(mimeType));
	}

	@Override
	public List<MimeType> getDecodableMimeTypes() {
		return List.copyOf(BertMediaTypes.ALL);
	}

	@Override
	public boolean canDecode(ResolvableType elementType, @Nullable MimeType mimeType) {
		// A Resource asks for the bytes themselves, as WebTestClient does.
		return BertMediaTypes.isNamed(mimeType) && !Resource.class.isAssignableFrom(elementType.toClass());
	}

	@Override
	public Flux<Object> decode(Publisher<DataBuffer> input, ResolvableType elementType, @Nullable MimeType mimeType,
			@Nullable Map<String, Object> hints) {
		ObjectReader reader = reader(elementType, mimeType, hints);
		return Flux.from(input)
			.map(BertDecoder::take)
			.filter((piece) -> piece.length > 0)
			.switchOnFirst((first, pieces) -> {
				byte[] start = first.get();
				if (start != null && Frames.startsFrame(start[0]) && !BertMediaTypes.isBase64(mimeType)) {
					return split(pieces, maxSize(mimeType)).<Object>mapNotNull(reader::readValue);
				}
				return join(pieces.map(DefaultDataBufferFactory.sharedInstance::wrap), mimeType)
					.flatMapIterable((body) -> this.bodies.readElements(reader, body, mimeType));
			})
			.onErrorMap(JacksonException.class, BertDecoder::translate)
			// A method reference would name a class that Spring 7.0 lacks.
			.doOnDiscard(DataBuffer.class, (buffer) -> DataBufferUtils.release(buffer));
	}

	private static Flux<byte[]> split(Flux<byte[]> pieces, int maxSize) {
		Frames frames = new Frames(maxSize);
		return pieces.concatMapIterable((piece) -> {
			List<byte[]> terms = new ArrayList<>();
			frames.split(piece, terms::add);
			return terms;
		}, 1).concatWith(Mono.fromRunnable(frames::finish));
	}

	@Override
	public Mono<Object> decodeToMono(Publisher<DataBuffer> input, ResolvableType elementType,
			@Nullable MimeType mimeType, @Nullable Map<String, Object> hints) {
		return join(input, mimeType).mapNotNull((body) -> read(body, elementType, mimeType, hints));
	}

	private Mono<byte[]> join(Publisher<? extends DataBuffer> input, @Nullable MimeType mimeType) {
		return DataBufferUtils.join(input, maxSize(mimeType)).map(BertDecoder::take).filter((body) -> body.length > 0);
	}

	@Override
	public @Nullable Object decode(DataBuffer buffer, ResolvableType targetType, @Nullable MimeType mimeType,
			@Nullable Map<String, Object> hints) {
		return read(take(buffer), targetType, mimeType, hints);
	}

	private @Nullable Object read(byte[] body, ResolvableType type, @Nullable MimeType mimeType,
			@Nullable Map<String, Object> hints) {
		try {
			return this.bodies.read(reader(type, mimeType, hints), body, mimeType);
		}
		catch (JacksonException ex) {
			throw translate(ex);
		}
	}

	private ObjectReader reader(ResolvableType type, @Nullable MimeType mimeType, @Nullable Map<String, Object> hints) {
		return this.bodies.reader(type, mimeType,
				(hints != null) ? hints.get(JacksonCodecSupport.JSON_VIEW_HINT) : null);
	}

	private static byte[] take(DataBuffer buffer) {
		byte[] bytes = new byte[buffer.readableByteCount()];
		buffer.read(bytes);
		DataBufferUtils.release(buffer);
		return bytes;
	}

	// A type that cannot be bound at all is the application's fault, not the sender's.
	private static CodecException translate(JacksonException failure) {
		String message = "Cannot read BERT: " + failure.getOriginalMessage();
		return (failure instanceof InvalidDefinitionException) ? new CodecException(message, failure)
				: new DecodingException(message, failure);
	}

	@Override
	public Map<String, Object> getDecodeHints(ResolvableType actualType, ResolvableType elementType,
			ServerHttpRequest request, ServerHttpResponse response) {
		Class<?> view = Bodies.viewOf(actualType.getSource());
		return (view != null) ? Map.of(JacksonCodecSupport.JSON_VIEW_HINT, view) : Map.of();
	}

}
