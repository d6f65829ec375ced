package io.bertgateway.jackson;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.deser.BeanDeserializerBuilder;
import tools.jackson.databind.deser.CreatorProperty;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.BeanSerializerBuilder;
import tools.jackson.databind.ser.ValueSerializerModifier;

/**
 * Lends properties their names in JSON while a modifier that was written for JSON looks
 * at them, so that it masks, replaces or drops the same ones.
 */
final class JsonNames {

	private JsonNames() {
	}

	// Jackson runs the modifier that was added last first.
	static JacksonModule.SetupContext around(ValueSerializerModifier modifier, JsonRules json,
			JacksonModule.SetupContext context) {
		return context.addSerializerModifier(new Writers(json, false))
			.addSerializerModifier(modifier)
			.addSerializerModifier(new Writers(json, true));
	}

	static JacksonModule.SetupContext around(ValueDeserializerModifier modifier, JsonRules json,
			JacksonModule.SetupContext context) {
		return context.addDeserializerModifier(new Setters(json, false))
			.addDeserializerModifier(modifier)
			.addDeserializerModifier(new Setters(json, true));
	}

	@SuppressWarnings("serial") // A BertMapper cannot be serialized.
	private static final class Writers extends ValueSerializerModifier {

		private final JsonRules json;

		private final boolean lend;

		Writers(JsonRules json, boolean lend) {
			this.json = json;
			this.lend = lend;
		}

		@Override
		public List<BeanPropertyWriter> changeProperties(SerializationConfig config, BeanDescription.Supplier bean,
				List<BeanPropertyWriter> properties) {
			List<BeanPropertyWriter> writers = new ArrayList<>(properties);
			Spelling.attach(writers, bean.get(), this.json.names(bean.getType(), true));
			writers.replaceAll((writer) -> (writer.getClass() == BeanPropertyWriter.class)
					? new TwoNamedWriter(writer, writer.getFullName()) : writer);
			return orderProperties(config, bean, writers);
		}

		@Override
		public List<BeanPropertyWriter> orderProperties(SerializationConfig config, BeanDescription.Supplier bean,
				List<BeanPropertyWriter> properties) {
			for (BeanPropertyWriter property : properties) {
				if (property instanceof TwoNamedWriter writer) {
					writer.lent = this.lend;
				}
			}
			return properties;
		}

		@Override
		public BeanSerializerBuilder updateBuilder(SerializationConfig config, BeanDescription.Supplier bean,
				BeanSerializerBuilder builder) {
			orderProperties(config, bean, builder.getProperties());
			return builder;
		}

	}

	/** Writes its name on the wire, whichever it answers to. So do its copies. */
	private static final class TwoNamedWriter extends BeanPropertyWriter {

		private boolean lent;

		TwoNamedWriter(BeanPropertyWriter base, PropertyName name) {
			super(base, name);
		}

		@Override
		public String getName() {
			Spelling spelling = this.lent ? Spelling.of(this) : null;
			return (spelling != null) ? spelling.inJson(super.getName()) : super.getName();
		}

		@Override
		public PropertyName getFullName() {
			return PropertyName.construct(getName());
		}

		@Override
		protected BeanPropertyWriter _new(PropertyName name) {
			return new TwoNamedWriter(this, name);
		}

	}

	@SuppressWarnings("serial") // A BertMapper cannot be serialized.
	private static final class Setters extends ValueDeserializerModifier {

		private final JsonRules json;

		private final boolean lend;

		Setters(JsonRules json, boolean lend) {
			this.json = json;
			this.lend = lend;
		}

		private UnaryOperator<String> renaming(BeanDescription bean) {
			Map<String, String> jsonNames = this.json.names(bean.getType(), false);
			Map<String, String> renamed = new HashMap<>();
			for (BeanPropertyDefinition property : bean.findProperties()) {
				String wire = property.getName();
				String inJson = property.isExplicitlyNamed() ? wire
						: jsonNames.getOrDefault(property.getInternalName(), property.getInternalName());
				renamed.put(this.lend ? wire : inJson, this.lend ? inJson : wire);
			}
			return (name) -> renamed.getOrDefault(name, name);
		}

		@Override
		public List<BeanPropertyDefinition> updateProperties(DeserializationConfig config,
				BeanDescription.Supplier bean, List<BeanPropertyDefinition> properties) {
			UnaryOperator<String> rename = renaming(bean.get());
			List<BeanPropertyDefinition> renamed = new ArrayList<>(properties);
			renamed.replaceAll((property) -> property.withSimpleName(rename.apply(property.getName())));
			return renamed;
		}

		@Override
		public BeanDeserializerBuilder updateBuilder(DeserializationConfig config, BeanDescription.Supplier bean,
				BeanDeserializerBuilder builder) {
			UnaryOperator<String> rename = renaming(bean.get());
			List<SettableBeanProperty> properties = new ArrayList<>();
			builder.getProperties().forEachRemaining(properties::add);
			properties.forEach((property) -> builder.removeProperty(property.getFullName()));
			ValueInstantiator creator = builder.getValueInstantiator();
			SettableBeanProperty[] arguments = (creator != null) ? creator.getFromObjectArguments(config) : null;
			for (SettableBeanProperty property : properties) {
				SettableBeanProperty renamed = property.withSimpleName(rename.apply(property.getName()));
				builder.addOrReplaceProperty(renamed, true);
				// The creator's arguments must be the very same objects.
				if (arguments != null && renamed instanceof CreatorProperty) {
					arguments[renamed.getCreatorIndex()] = renamed;
				}
			}
			return builder;
		}

	}

}
