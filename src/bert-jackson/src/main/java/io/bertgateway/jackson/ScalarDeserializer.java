package io.bertgateway.jackson;

import java.math.BigDecimal;
import java.util.Objects;

import com.fasterxml.jackson.annotation.JsonFormat;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.ser.std.ToStringSerializerBase;
import tools.jackson.databind.type.LogicalType;

import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Term;

/**
 * Reads a {@link Scalar}. Jackson's own deserializer stays in charge where the user asks
 * for a format or for coercion, and where the tokens do not come from a term.
 */
final class ScalarDeserializer extends TermAwareDeserializer {

	private final Scalar scalar;

	private final Class<?> type;

	private final boolean string;

	ScalarDeserializer(ValueDeserializer<?> standard, Scalar scalar, Class<?> type) {
		super(standard);
		this.scalar = scalar;
		this.type = type;
		this.string = type == String.class;
	}

	Scalar scalar() {
		return this.scalar;
	}

	@Override
	protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> standard) {
		return new ScalarDeserializer(standard, this.scalar, this.type);
	}

	@Override
	public ValueDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty property) {
		ValueDeserializer<?> contextual = super.createContextual(context, property);
		JsonFormat.Value format = findFormatOverrides(context, property, this.type);
		return switch (Objects.requireNonNullElse(logicalType(), LogicalType.OtherScalar)) {
			case Integer, Float, Boolean -> forNumber(contextual, format, property, context);
			case DateTime -> TimeFormats.isCustom(format, context.getConfig()) ? contextual.getDelegatee() : contextual;
			default -> contextual;
		};
	}

	private ValueDeserializer<?> forNumber(ValueDeserializer<?> strict, JsonFormat.Value format,
			@Nullable BeanProperty property, DeserializationContext context) {
		if (context.isEnabled(MapperFeature.ALLOW_COERCION_OF_SCALARS)
				|| context.isEnabled(DeserializationFeature.ACCEPT_FLOAT_AS_INT)) {
			return strict.getDelegatee();
		}
		if (logicalType() == LogicalType.Boolean && format.getShape().isNumeric()) {
			return new ScalarDeserializer(strict.getDelegatee(), this.scalar.orBit(), this.type);
		}
		boolean asText = format.getShape() == JsonFormat.Shape.STRING || isWrittenAsText(context, property);
		if (asText && this.type != BigDecimal.class) {
			return new ScalarDeserializer(strict.getDelegatee(), this.scalar.orText(), this.type);
		}
		return strict;
	}

	// What a property's own serializer writes is not known, but it is mostly text.
	private boolean isWrittenAsText(DeserializationContext context, @Nullable BeanProperty property) {
		AnnotatedMember member = (property != null) ? property.getMember() : null;
		AnnotationIntrospector annotations = context.getAnnotationIntrospector();
		return (member != null && (annotations.findSerializer(context.getConfig(), member) != null
				|| annotations.findContentSerializer(context.getConfig(), member) != null))
				|| BindingContexts.serializerOf(this.type, context) instanceof ToStringSerializerBase;
	}

	// The commonest properties are read without the indirection of their scalar.
	@Override
	public @Nullable Object deserialize(JsonParser parser, DeserializationContext context) {
		if (parser instanceof BertParser source) {
			JsonToken token = source.currentToken();
			if (token == JsonToken.VALUE_STRING && this.string) {
				return source.text;
			}
			if (token == JsonToken.VALUE_NUMBER_INT && source.peekTerm() instanceof IntegerTerm integer) {
				if (this.type == long.class && integer.fitsLong()) {
					return integer.longValue();
				}
				if (this.type == int.class && integer.fitsInt()) {
					return integer.intValue();
				}
			}
			if (this.type == double.class && token == JsonToken.VALUE_NUMBER_FLOAT) {
				return source.peekTerm().asFloat().value();
			}
			if (this.type == boolean.class && (token == JsonToken.VALUE_TRUE || token == JsonToken.VALUE_FALSE)) {
				return token == JsonToken.VALUE_TRUE;
			}
		}
		return super.deserialize(parser, context);
	}

	@Override
	@Nullable Object read(BertParser source, JsonParser parser, DeserializationContext context) {
		Object value = source.hasToken(JsonToken.VALUE_NULL) ? getNullValue(context)
				: this.scalar.read(source.readTerm());
		// Only here is a list known to be text.
		if (value instanceof String text && ReadConstraints.of(context.streamReadConstraints()) != null) {
			context.streamReadConstraints().validateStringLength(text.length());
		}
		return value;
	}

	@Override
	public @Nullable Object deserializeWithType(JsonParser parser, DeserializationContext context,
			TypeDeserializer types) {
		// Jackson writes these without a type id.
		boolean natural = this.string || this.type.isPrimitive() || this.type == Integer.class
				|| this.type == Double.class || this.type == Boolean.class;
		return natural ? deserialize(parser, context) : super.deserializeWithType(parser, context, types);
	}

	@Override
	public @Nullable Object getNullValue(DeserializationContext context) {
		refuseForPrimitive(context, BertParser.lastNull(context));
		return super.getNullValue(context);
	}

	@Override
	public @Nullable Object getAbsentValue(DeserializationContext context) {
		refuseForPrimitive(context, null);
		return super.getAbsentValue(context);
	}

	private void refuseForPrimitive(DeserializationContext context, @Nullable Term found) {
		if (this.type.isPrimitive() && context.isEnabled(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)) {
			throw BertBindingException.expected(this.scalar.kind(), found);
		}
	}

	@Override
	public boolean isCachable() {
		return true;
	}

}
