package io.bertgateway.spring.codec;

import java.io.IOException;
import java.util.List;
import java.util.Map;

import com.fasterxml.jackson.annotation.JsonView;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.AbstractJacksonHttpMessageConverter;
import org.springframework.http.converter.HttpMessageConversionException;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.http.converter.HttpMessageNotWritableException;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.ser.FilterProvider;

import io.bertgateway.jackson.BertMapper;

/**
 * Reads and writes the {@link BertMediaTypes} for Spring MVC and {@code RestClient}. A
 * body of length-prefixed terms, as WebFlux writes for a {@code Flux}, is read as a list.
 */
public final class BertHttpMessageConverter extends AbstractJacksonHttpMessageConverter<BertMapper> {

	private final Bodies bodies;

	private final boolean stringsOnly;

	public BertHttpMessageConverter(BertMapper mapper) {
		this(mapper, new Bodies(mapper), false);
	}

	private BertHttpMessageConverter(BertMapper mapper, Bodies bodies, boolean stringsOnly) {
		super(mapper, BertMediaTypes.ALL.toArray(MediaType[]::new));
		this.bodies = bodies;
		this.stringsOnly = stringsOnly;
	}

	/**
	 * Puts this converter in a list, in place of any other for BERT. It goes last, so
	 * that JSON stays the default, but for strings, which Spring would send raw under any
	 * media type.
	 */
	public void addTo(List<HttpMessageConverter<?>> converters) {
		converters.removeIf(BertHttpMessageConverter.class::isInstance);
		converters.add(0, new BertHttpMessageConverter(getMapper(), this.bodies, true));
		converters.add(this);
	}

	// Without a media type, the question is what a client should put in its Accept
	// header.
	@Override
	public boolean canRead(ResolvableType type, @Nullable MediaType mediaType) {
		return BertMediaTypes.isNamed(mediaType) && (!this.stringsOnly || type.toClass() == String.class);
	}

	@Override
	public boolean canWrite(ResolvableType type, Class<?> valueClass, @Nullable MediaType mediaType) {
		return this.stringsOnly ? valueClass == String.class && BertMediaTypes.isNamed(mediaType)
				: canWrite(mediaType) && BertMediaTypes.dialectOf(mediaType, getMapper().dialect()).isPresent();
	}

	@Override
	@SuppressWarnings("NullAway") // The term may be null, and Spring's callers allow for
									// that.
	public Object read(ResolvableType type, HttpInputMessage message, @Nullable Map<String, Object> hints)
			throws IOException {
		MediaType mediaType = message.getHeaders().getContentType();
		int maxSize = this.bodies.maxSize(mediaType);
		byte[] body = message.getBody().readNBytes(maxSize + 1);
		if (body.length > maxSize) {
			throw new HttpMessageNotReadableException("The body has more than " + maxSize + " bytes (max-message-size)",
					message);
		}
		try {
			return this.bodies.read(this.bodies.reader(type, mediaType, hint(hints, JsonView.class)), body, mediaType);
		}
		catch (InvalidDefinitionException ex) {
			throw new HttpMessageConversionException("Cannot read BERT: " + ex.getOriginalMessage(), ex);
		}
		catch (JacksonException ex) {
			throw new HttpMessageNotReadableException("Cannot read BERT: " + ex.getOriginalMessage(), ex, message);
		}
	}

	@Override
	protected Object readInternal(Class<?> type, HttpInputMessage message) throws IOException {
		return read(ResolvableType.forClass(type), message, null);
	}

	@Override
	protected void writeInternal(Object value, ResolvableType type, HttpOutputMessage message,
			@Nullable Map<String, Object> hints) throws IOException {
		MediaType mediaType = message.getHeaders().getContentType();
		try {
			ResolvableType declared = type.isInstance(value) ? type : ResolvableType.NONE;
			ObjectWriter writer = this.bodies.writer(declared, mediaType, hint(hints, JsonView.class),
					hint(hints, FilterProvider.class));
			message.getBody().write(Bodies.write(writer, value, mediaType));
		}
		catch (JacksonException ex) {
			throw new HttpMessageNotWritableException("Cannot write BERT: " + ex.getOriginalMessage(), ex);
		}
	}

	private static @Nullable Object hint(@Nullable Map<String, Object> hints, Class<?> key) {
		return (hints != null) ? hints.get(key.getName()) : null;
	}

}
