package io.bertgateway.spring.codec;

import java.lang.reflect.WildcardType;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import com.fasterxml.jackson.annotation.JsonView;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.buffer.DataBufferLimitException;
import org.springframework.util.Assert;
import org.springframework.util.MimeType;
import org.springframework.util.StringUtils;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.ser.FilterProvider;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.TermCursor;
import io.bertgateway.core.TermException;
import io.bertgateway.core.TermOutput;
import io.bertgateway.core.TermToken;
import io.bertgateway.jackson.BertMapper;

/**
 * Reads and writes whole bodies for all converters. Failures are Jackson's exceptions.
 */
final class Bodies {

	private final BertMapper mapper;

	private final Map<Dialect, BertMapper> byDialect = new ConcurrentHashMap<>();

	private final BertReader terms;

	Bodies(BertMapper mapper) {
		this.mapper = mapper;
		this.byDialect.put(mapper.dialect(), mapper);
		this.terms = BertReader.builder().limits(mapper.limits()).build();
	}

	/** Returns the view that a parameter or a method's result is annotated with. */
	static @Nullable Class<?> viewOf(@Nullable Object source) {
		if (!(source instanceof MethodParameter parameter)) {
			return null;
		}
		JsonView view = (parameter.getParameterIndex() < 0) ? parameter.getMethodAnnotation(JsonView.class)
				: parameter.getParameterAnnotation(JsonView.class);
		if (view == null) {
			return null;
		}
		Assert.isTrue(view.value().length == 1, () -> "@JsonView needs exactly one class on " + parameter);
		return view.value()[0];
	}

	/** Returns the most bytes that a body may have on the wire. */
	int maxSize(@Nullable MimeType type) {
		long size = Math.min(this.mapper.limits().maxMessageSize(), Integer.MAX_VALUE);
		// Base64 takes four characters for three bytes, and may be broken into lines.
		return (int) Math.min(BertMediaTypes.isBase64(type) ? size * 3 / 2 + 8 : size, Integer.MAX_VALUE - 16);
	}

	private BertMapper mapperFor(@Nullable MimeType type) {
		Dialect own = this.mapper.dialect();
		return this.byDialect.computeIfAbsent(BertMediaTypes.dialectOf(type, own).orElse(own),
				(dialect) -> this.mapper.rebuild().dialect(dialect).build());
	}

	ObjectReader reader(ResolvableType target, @Nullable MimeType type, @Nullable Object view) {
		ObjectReader reader = mapperFor(type).readerFor(javaType(target));
		return (view instanceof Class<?> active) ? reader.withView(active) : reader;
	}

	ObjectWriter writer(ResolvableType declared, @Nullable MimeType type, @Nullable Object view,
			@Nullable Object filters) {
		ObjectWriter writer = (view instanceof Class<?> active) ? mapperFor(type).writerWithView(active)
				: mapperFor(type).writer();
		JavaType javaType = javaType(declared);
		// Only a container's declared type knows more than its class: its elements'.
		writer = (javaType.isContainerType() || javaType.isReferenceType()) ? writer.forType(javaType) : writer;
		return (filters instanceof FilterProvider provider) ? writer.with(provider) : writer;
	}

	private JavaType javaType(ResolvableType type) {
		Class<?> raw = type.toClass();
		if (raw.isArray()) {
			return this.mapper.getTypeFactory().constructArrayType(javaType(type.getComponentType()));
		}
		if (!type.hasGenerics() || type.getType() instanceof Class || type.getType() instanceof WildcardType) {
			return this.mapper.constructType(raw);
		}
		return this.mapper.getTypeFactory()
			.constructParametricType(raw,
					Arrays.stream(type.getGenerics()).map(this::javaType).toArray(JavaType[]::new));
	}

	static byte[] write(ObjectWriter writer, Object value, @Nullable MimeType type) {
		byte[] term = writer.writeValueAsBytes(value);
		return BertMediaTypes.isBase64(type) ? Base64.getEncoder().encode(term) : term;
	}

	/** Reads a body that is one term, or length-prefixed terms that make up a list. */
	@Nullable Object read(ObjectReader reader, byte[] body, @Nullable MimeType type) {
		return reader.readValue(toTerm(body, type));
	}

	/** Reads the elements of a body that is a list, or else its one value. */
	List<Object> readElements(ObjectReader reader, byte[] body, @Nullable MimeType type) {
		byte[] term = toTerm(body, type);
		JavaType listType = reader.typeFactory().constructCollectionType(List.class, reader.getValueType());
		List<@Nullable Object> values = isList(term) ? reader.forType(listType).readValue(term)
				: Collections.singletonList(reader.readValue(term));
		List<Object> present = new ArrayList<>();
		for (Object value : values) {
			if (value != null) {
				present.add(value);
			}
		}
		return present;
	}

	private boolean isList(byte[] term) {
		try (TermCursor cursor = this.terms.cursor(term)) {
			return cursor.next() == TermToken.START_LIST;
		}
		catch (TermException ex) {
			throw unreadable(ex);
		}
	}

	private byte[] toTerm(byte[] body, @Nullable MimeType type) {
		if (BertMediaTypes.isBase64(type)) {
			return fromBase64(body);
		}
		return (body.length > 0 && Frames.startsFrame(body[0])) ? framesAsList(body) : body;
	}

	private static byte[] fromBase64(byte[] body) {
		try {
			return Base64.getDecoder()
				.decode(StringUtils.trimAllWhitespace(new String(body, StandardCharsets.ISO_8859_1)));
		}
		catch (IllegalArgumentException ex) {
			throw new StreamReadException(null, "The body is not base64", ex);
		}
	}

	// Joining the frames puts them under the limits of one message together.
	private byte[] framesAsList(byte[] body) {
		Frames frames = new Frames(body.length);
		try (TermOutput list = BertWriter.builder()
			.dialect(Dialect.ERLANG)
			.limits(this.mapper.limits())
			.build()
			.output()) {
			list.startList();
			frames.split(body, (frame) -> list.term(this.terms.read(frame)));
			frames.finish();
			return list.end().toByteArray();
		}
		catch (TermException | DataBufferLimitException ex) {
			throw unreadable(ex);
		}
	}

	private static StreamReadException unreadable(RuntimeException cause) {
		return new StreamReadException(null, cause.getMessage(), cause);
	}

}
