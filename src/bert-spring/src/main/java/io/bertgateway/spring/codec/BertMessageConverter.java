package io.bertgateway.spring.codec;

import java.nio.charset.StandardCharsets;
import java.util.List;

import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.messaging.Message;
import org.springframework.messaging.MessageHeaders;
import org.springframework.messaging.converter.AbstractMessageConverter;
import org.springframework.messaging.converter.MessageConversionException;
import org.springframework.util.MimeType;
import tools.jackson.core.JacksonException;

import io.bertgateway.jackson.BertMapper;

/**
 * Converts the payloads of spring-messaging whose content type is one of the
 * {@link BertMediaTypes}. After {@code setStrictContentTypeMatch(false)} it also takes
 * messages that name no content type.
 */
public final class BertMessageConverter extends AbstractMessageConverter {

	private final Bodies bodies;

	public BertMessageConverter(BertMapper mapper) {
		super(List.<MimeType>copyOf(BertMediaTypes.ALL));
		setStrictContentTypeMatch(true);
		this.bodies = new Bodies(mapper);
	}

	@Override
	protected boolean supports(Class<?> type) {
		return true;
	}

	@Override
	protected @Nullable Object convertFromInternal(Message<?> message, Class<?> targetClass, @Nullable Object hint) {
		MimeType mimeType = getMimeType(message.getHeaders());
		Object payload = message.getPayload();
		if (payload instanceof String text && BertMediaTypes.isBase64(mimeType)) {
			payload = text.getBytes(StandardCharsets.ISO_8859_1);
		}
		if (!(payload instanceof byte[] body)) {
			return targetClass.isInstance(payload) ? payload : null;
		}
		try {
			return this.bodies.read(this.bodies.reader(targetOf(targetClass, hint), mimeType, viewOf(hint)), body,
					mimeType);
		}
		catch (JacksonException ex) {
			throw new MessageConversionException(message, "Cannot read BERT: " + ex.getOriginalMessage(), ex);
		}
	}

	private static ResolvableType targetOf(Class<?> targetClass, @Nullable Object hint) {
		if (!(hint instanceof MethodParameter parameter)) {
			return ResolvableType.forClass(targetClass);
		}
		ResolvableType declared = ResolvableType.forMethodParameter(parameter);
		// The parameter may wrap the payload, as a Message or an Optional does.
		return (declared.toClass() != targetClass && declared.hasGenerics()) ? declared.getGeneric() : declared;
	}

	@Override
	protected Object convertToInternal(Object payload, @Nullable MessageHeaders headers, @Nullable Object hint) {
		MimeType mimeType = getMimeType(headers);
		try {
			byte[] body = Bodies.write(this.bodies.writer(ResolvableType.NONE, mimeType, viewOf(hint), null), payload,
					mimeType);
			return (getSerializedPayloadClass() == String.class && BertMediaTypes.isBase64(mimeType))
					? new String(body, StandardCharsets.ISO_8859_1) : body;
		}
		catch (JacksonException ex) {
			throw new MessageConversionException("Cannot write BERT: " + ex.getOriginalMessage(), ex);
		}
	}

	private static @Nullable Object viewOf(@Nullable Object hint) {
		return (hint instanceof Class) ? hint : Bodies.viewOf(hint);
	}

}
