package io.bertgateway.jackson;

import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonToken;
import tools.jackson.core.type.WritableTypeId;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.bean.BeanSerializerBase;
import tools.jackson.databind.ser.jackson.JsonValueSerializer;
import tools.jackson.databind.ser.jdk.EnumSerializer;
import tools.jackson.databind.ser.std.StdSerializer;

/** Puts our rules in front of Jackson's serializers. The user's own are left alone. */
final class SerializerRules extends ValueSerializerModifier {

	private static final long serialVersionUID = 1L;

	static boolean isJacksons(Object handler) {
		return handler.getClass().getName().startsWith("tools.jackson.databind.");
	}

	@Override
	public List<BeanPropertyWriter> changeProperties(SerializationConfig config, BeanDescription.Supplier bean,
			List<BeanPropertyWriter> all) {
		Spelling.attach(all, bean.get(), Map.of());
		JsonIgnoreProperties.Value ignorals = config.getDefaultPropertyIgnorals(bean.getBeanClass());
		List<BeanPropertyWriter> properties = Spelling.without(all,
				(ignorals != null) ? ignorals.findIgnoredForSerialization() : Set.of());
		if (!ClassForm.isTuple(bean.getClassInfo())) {
			return properties;
		}
		// A derived getter would add an element that the class cannot read back.
		Set<String> stored = bean.get()
			.findProperties()
			.stream()
			.filter((property) -> property.hasField() || property.couldDeserialize())
			.map(BeanPropertyDefinition::getName)
			.collect(Collectors.toSet());
		properties.removeIf((property) -> !stored.isEmpty() && !stored.contains(property.getName()));
		return properties;
	}

	@Override
	public ValueSerializer<?> modifySerializer(SerializationConfig config, BeanDescription.Supplier bean,
			ValueSerializer<?> standard) {
		Class<?> type = bean.getBeanClass();
		if (!isJacksons(standard)) {
			return standard;
		}
		if (type == String.class) {
			return TextSerializer.BINARY;
		}
		if (type == Instant.class || type == Date.class || type == Pattern.class) {
			return new ComplexTypeSerializer(standard, type);
		}
		if (StructSerializer.TYPES.contains(type)) {
			return new StructSerializer(standard, type);
		}
		if (standard instanceof EnumSerializer) {
			return new AtomSerializer(standard);
		}
		ClassForm form = (standard instanceof BeanSerializerBase) ? ClassForm.of(bean.getClassInfo()) : null;
		AnnotatedMember anyGetter = (standard instanceof BeanSerializerBase) ? bean.get().findAnyGetter() : null;
		ValueSerializer<?> formed = (form != null) ? new ClassFormSerializer(standard, form) : standard;
		return (anyGetter != null) ? new Unordered.OpenBeanSerializer(formed, anyGetter) : formed;
	}

	@Override
	public ValueSerializer<?> modifyKeySerializer(SerializationConfig config, JavaType type,
			BeanDescription.Supplier bean, ValueSerializer<?> standard) {
		return (isJacksons(standard) && !(standard instanceof JsonValueSerializer)) ? new KeySerializer(standard)
				: standard;
	}

	/** Writes the key of a map like any other value. */
	static final class KeySerializer extends StdSerializer<Object> {

		private final ValueSerializer<Object> asName;

		@SuppressWarnings("unchecked")
		KeySerializer(ValueSerializer<?> asName) {
			super(Object.class);
			this.asName = (ValueSerializer<Object>) asName;
		}

		@Override
		public void serialize(@Nullable Object key, JsonGenerator generator, SerializationContext context) {
			BertGenerator target = BertGenerator.behind(generator);
			if (target == null) {
				this.asName.serialize(key, generator, context);
			}
			else if (key instanceof String text) {
				target.startKey(text).writeString(text);
			}
			else {
				context.writeValue(target.startKey(null), key);
			}
		}

	}

	/** Turns the name that Jackson writes for an enum constant into an atom. */
	private static final class AtomSerializer extends TermAwareSerializer {

		AtomSerializer(ValueSerializer<?> standard) {
			super(standard);
		}

		@Override
		protected ValueSerializer<Object> newDelegatingInstance(ValueSerializer<?> standard) {
			return new AtomSerializer(standard);
		}

		@Override
		public void serialize(Object value, JsonGenerator generator, SerializationContext context) {
			BertGenerator target = BertGenerator.behind(generator);
			if (target != null) {
				target.constantsAsAtoms(true);
			}
			super.serialize(value, generator, context);
			if (target != null) {
				target.constantsAsAtoms(false);
			}
		}

		@Override
		public void serializeWithType(Object value, JsonGenerator generator, SerializationContext context,
				TypeSerializer types) {
			writeTyped(this, value, generator, context, types);
		}

	}

	static void writeTyped(ValueSerializer<Object> serializer, Object value, JsonGenerator generator,
			SerializationContext context, TypeSerializer types) {
		WritableTypeId typeId = types.writeTypePrefix(generator, context, types.typeId(value, JsonToken.VALUE_STRING));
		serializer.serialize(value, generator, context);
		types.writeTypeSuffix(generator, context, typeId);
	}

}
