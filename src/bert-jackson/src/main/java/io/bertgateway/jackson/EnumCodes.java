package io.bertgateway.jackson;

import java.util.HashMap;
import java.util.Map;

import com.fasterxml.jackson.annotation.JsonFormat;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.deser.jdk.EnumDeserializer;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.util.EnumDefinition;
import tools.jackson.databind.util.EnumValuesToWrite;

import io.bertgateway.core.Term;

/**
 * Reads the enums that Jackson's naming of constants gets in the way of: those with a
 * {@code @JsonValue}, with a creator, or in the shape of a number.
 */
final class EnumCodes extends TermAwareDeserializer {

	/** The constants by the text of what is written for them. */
	private final Map<String, Enum<?>> constants;

	/** Whether that is a name which the enum's creator has yet to accept. */
	private final boolean throughCreator;

	private final Class<?> type;

	private EnumCodes(ValueDeserializer<?> standard, Map<String, Enum<?>> constants, boolean throughCreator,
			Class<?> type) {
		super(standard);
		this.constants = constants;
		this.throughCreator = throughCreator;
		this.type = type;
	}

	static ValueDeserializer<?> of(ValueDeserializer<?> standard, MapperConfig<?> config, BeanDescription bean) {
		AnnotatedMember code = bean.findJsonValueAccessor();
		boolean creator = !(standard instanceof EnumDeserializer);
		if (creator && code != null) {
			return standard;
		}
		Map<String, Enum<?>> constants = new HashMap<>();
		EnumValuesToWrite values = EnumDefinition.construct(config, bean.getClassInfo()).valuesToWrite(config);
		for (Enum<?> constant : values.enums()) {
			if (code != null) {
				code.fixAccess(true);
				constants.putIfAbsent(String.valueOf(code.getValue(constant)), constant);
			}
			else if (creator) {
				constants.put(values.enumValueFromName(config, constant).getValue(), constant);
			}
		}
		return new EnumCodes(standard, constants, creator, bean.getBeanClass());
	}

	@Override
	protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> standard) {
		return new EnumCodes(standard, this.constants, this.throughCreator, this.type);
	}

	@Override
	public ValueDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty property) {
		ValueDeserializer<?> contextual = super.createContextual(context, property);
		if (!this.constants.isEmpty()) {
			return contextual;
		}
		JsonFormat.Value format = JsonFormat.Value.merge(
				context.getAnnotationIntrospector()
					.findFormat(context.getConfig(), context.introspectClassAnnotations(this.type)),
				findFormatOverrides(context, property, this.type));
		if ((format == null || !format.getShape().isNumeric())
				&& !context.getConfig().isEnabled(EnumFeature.WRITE_ENUMS_USING_INDEX)) {
			return contextual.getDelegatee();
		}
		Map<String, Enum<?>> byIndex = new HashMap<>();
		for (Object constant : this.type.getEnumConstants()) {
			byIndex.put(Integer.toString(byIndex.size()), (Enum<?>) constant);
		}
		return new EnumCodes(contextual.getDelegatee(), byIndex, false, this.type);
	}

	@Override
	@Nullable Object read(BertParser source, JsonParser parser, DeserializationContext context) {
		boolean small = !source.hasToken(JsonToken.VALUE_NUMBER_INT) || source.peekTerm().asInteger().fitsLong();
		Enum<?> constant = (small && source.currentToken().isScalarValue()) ? this.constants.get(source.getString())
				: null;
		boolean found = constant != null && (!this.throughCreator || creates(constant, constant.name(), source, context)
				|| creates(constant, constant.toString(), source, context));
		return found ? constant : this._delegatee.deserialize(parser, context);
	}

	/** Tells whether the creator takes a name that JSON would have for the constant. */
	private boolean creates(Enum<?> constant, String name, BertParser source, DeserializationContext context) {
		BertParser onName = source.child(Term.binary(name), source.dialect());
		onName.nextToken();
		try {
			return constant.equals(this._delegatee.deserialize(onName, context));
		}
		catch (JacksonException ex) {
			// It is then given the name as it was sent, and may refuse that too.
			return false;
		}
	}

}
