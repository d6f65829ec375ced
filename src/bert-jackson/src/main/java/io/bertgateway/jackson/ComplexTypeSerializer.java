package io.bertgateway.jackson;

import java.time.Instant;
import java.util.Date;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;

/** Writes times and regexes as BERT's complex types, unless a format is asked for. */
final class ComplexTypeSerializer extends TermAwareSerializer {

	private final Class<?> type;

	ComplexTypeSerializer(ValueSerializer<?> standard, Class<?> type) {
		super(standard);
		this.type = type;
	}

	@Override
	protected ValueSerializer<Object> newDelegatingInstance(ValueSerializer<?> standard) {
		return new ComplexTypeSerializer(standard, this.type);
	}

	@Override
	public ValueSerializer<?> createContextual(SerializationContext context, @Nullable BeanProperty property) {
		ValueSerializer<?> contextual = super.createContextual(context, property);
		return (this.type != Pattern.class
				&& TimeFormats.isCustom(findFormatOverrides(context, property, this.type), context.getConfig()))
						? contextual.getDelegatee() : contextual;
	}

	@Override
	@SuppressWarnings("JavaUtilDate") // The type is the user's choice.
	public void serialize(Object value, JsonGenerator generator, SerializationContext context) {
		BertGenerator target = BertGenerator.behind(generator);
		if (target == null) {
			super.serialize(value, generator, context);
		}
		else if (value instanceof Pattern pattern) {
			target.writeTerm(Regexes.toTerm(pattern));
		}
		else {
			target.writeEmbeddedObject((value instanceof Date date) ? Instant.ofEpochMilli(date.getTime()) : value);
		}
	}

	@Override
	public void serializeWithType(Object value, JsonGenerator generator, SerializationContext context,
			TypeSerializer types) {
		SerializerRules.writeTyped(this, value, generator, context, types);
	}

}
