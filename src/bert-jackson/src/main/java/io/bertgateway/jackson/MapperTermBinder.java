package io.bertgateway.jackson;

import java.util.Set;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.DeserializationContextExt;
import tools.jackson.databind.ser.SerializationContextExt;
import tools.jackson.databind.ser.jdk.BooleanSerializer;
import tools.jackson.databind.ser.jdk.NumberSerializers;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;

/**
 * Binds with a mapper's serializers and deserializers. Scalars and terms whose handling
 * the user has not changed need neither a parser nor a generator.
 */
final class MapperTermBinder<T> implements TermBinder<T> {

	private static final AtomTerm OK = Term.atom("ok");

	private static final Set<Class<?>> DIRECT_SERIALIZERS = Set.of(NumberSerializers.LongSerializer.class,
			NumberSerializers.IntegerSerializer.class, NumberSerializers.DoubleSerializer.class,
			BooleanSerializer.class, TextSerializer.class, TermSerializer.class);

	private final BertMapper mapper;

	private final JavaType type;

	private final DeserializationConfig reading;

	private final SerializationConfig writing;

	private final boolean noValue;

	// Each side is resolved on first use, since many types can only be read or written.
	private volatile @Nullable ValueDeserializer<Object> deserializer;

	private volatile @Nullable Writing lastWriting;

	MapperTermBinder(BertMapper mapper, JavaType type, DeserializationConfig reading, SerializationConfig writing) {
		this.mapper = mapper;
		this.reading = reading;
		this.writing = writing;
		this.type = type;
		this.noValue = type.hasRawClass(void.class) || type.hasRawClass(Void.class);
	}

	@Override
	@SuppressWarnings({ "unchecked", "TypeParameterUnusedInFormals" })
	public @Nullable T fromTerm(Term term, Dialect dialect) {
		return this.noValue ? null : (T) read(term, dialect);
	}

	private @Nullable Object read(Term term, Dialect dialect) {
		ReadConstraints constraints = ReadConstraints.of(this.mapper.tokenStreamFactory().streamReadConstraints());
		if (constraints != null) {
			constraints.check(term, 0);
		}
		ValueDeserializer<Object> deserializer = this.deserializer;
		if (deserializer == null) {
			deserializer = this.mapper.newReadContext(this.reading).findRootValueDeserializer(this.type);
			this.deserializer = deserializer;
		}
		if (deserializer instanceof ScalarDeserializer direct && constraints == null && !Constants.mayBeNull(term)) {
			return direct.scalar().read(term);
		}
		if (this.type.hasRawClass(Term.class) && (Object) deserializer instanceof TermDeserializer) {
			return term;
		}
		DeserializationContextExt context = this.mapper.newReadContext(this.reading);
		BertParser parser = BertParser.over(term, dialect, context);
		context.assignParser(parser);
		return (parser.nextToken() == JsonToken.VALUE_NULL) ? deserializer.getNullValue(context)
				: context.readRootValue(parser, this.type, deserializer, null);
	}

	@Override
	public Term toTerm(@Nullable T value, Dialect dialect) {
		if (value == null) {
			return this.noValue ? OK : dialect.nullTerm();
		}
		Writing writing = this.lastWriting;
		if (writing == null || writing.valueClass() != value.getClass()) {
			writing = writingOf(value.getClass());
			this.lastWriting = writing;
		}
		Term direct = writing.direct() ? directTerm(value, dialect) : null;
		if (direct != null) {
			return direct;
		}
		SerializationContextExt context = this.mapper.newWriteContext(this.writing);
		TreeSink tree = new TreeSink();
		try {
			context.serializeValue(this.mapper.tokenStreamFactory().generator(context, tree, dialect), value,
					writing.type(), writing.serializer());
		}
		catch (TermException | IllegalArgumentException ex) {
			throw Failures.ofWriting(ex);
		}
		return tree.result();
	}

	private Writing writingOf(Class<?> valueClass) {
		SerializationContextExt context = this.mapper.newWriteContext(this.writing);
		// The declared type knows the type arguments, and the value's class its
		// properties.
		JavaType actual;
		if (!this.type.hasGenericTypes() || !this.type.isTypeOrSuperTypeOf(valueClass)) {
			actual = context.constructType(valueClass);
		}
		else {
			actual = this.type.isContainerType() ? this.type : context.constructSpecializedType(this.type, valueClass);
		}
		ValueSerializer<Object> serializer = context.findTypedValueSerializer(actual, true);
		boolean direct = DIRECT_SERIALIZERS.contains(serializer.getClass())
				&& !context.isEnabled(SerializationFeature.WRAP_ROOT_VALUE);
		return new Writing(valueClass, actual, serializer, direct);
	}

	private static @Nullable Term directTerm(Object value, Dialect dialect) {
		if (value instanceof Long || value instanceof Integer) {
			return Term.integer(((Number) value).longValue());
		}
		if (value instanceof String text) {
			return Term.binary(text);
		}
		if (value instanceof Boolean flag) {
			return dialect.booleanTerm(flag);
		}
		if (value instanceof Double number) {
			return Double.isFinite(number) ? Term.floating(number) : null;
		}
		return (value instanceof Term term) ? term : null;
	}

	private record Writing(Class<?> valueClass, JavaType type, ValueSerializer<Object> serializer, boolean direct) {
	}

}
