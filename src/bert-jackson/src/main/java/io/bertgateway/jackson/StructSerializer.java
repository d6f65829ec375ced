package io.bertgateway.jackson;

import java.net.URI;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.Set;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;

/** Writes a date, a time or a URI as Elixir's struct, in a dialect that has those. */
final class StructSerializer extends TermAwareSerializer {

	static final Set<Class<?>> TYPES = Set.of(LocalDate.class, LocalTime.class, LocalDateTime.class,
			OffsetDateTime.class, ZonedDateTime.class, URI.class);

	private final Class<?> type;

	StructSerializer(ValueSerializer<?> standard, Class<?> type) {
		super(standard);
		this.type = type;
	}

	@Override
	protected ValueSerializer<Object> newDelegatingInstance(ValueSerializer<?> standard) {
		return new StructSerializer(standard, this.type);
	}

	@Override
	public ValueSerializer<?> createContextual(SerializationContext context, @Nullable BeanProperty property) {
		ValueSerializer<?> contextual = super.createContextual(context, property);
		return (this.type != URI.class
				&& TimeFormats.isCustom(findFormatOverrides(context, property, this.type), context.getConfig()))
						? contextual.getDelegatee() : contextual;
	}

	@Override
	public void serialize(Object value, JsonGenerator generator, SerializationContext context) {
		BertGenerator target = BertGenerator.behind(generator);
		if (target != null && target.writesStructs()) {
			target.writeTerm((value instanceof URI uri) ? Uris.toStruct(uri) : Calendars.toStruct((Temporal) value));
		}
		else {
			super.serialize(value, generator, context);
		}
	}

	@Override
	public void serializeWithType(Object value, JsonGenerator generator, SerializationContext context,
			TypeSerializer types) {
		BertGenerator target = BertGenerator.behind(generator);
		if (target != null && target.writesStructs()) {
			SerializerRules.writeTyped(this, value, generator, context, types);
		}
		else {
			super.serializeWithType(value, generator, context, types);
		}
	}

}
