package io.bertgateway.jackson;

import java.util.List;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.Version;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.Deserializers;
import tools.jackson.databind.module.SimpleSerializers;
import tools.jackson.databind.ser.impl.FailingSerializer;

import io.bertgateway.core.Term;

/** The Jackson module that every {@link BertMapper} starts with. */
final class BindingRules extends JacksonModule {

	@Override
	public String getModuleName() {
		return "BERT";
	}

	@Override
	public Version version() {
		return BertFactory.VERSION;
	}

	@Override
	public void setupModule(SetupContext context) {
		context.addSerializers(new SimpleSerializers(List.of(new TermSerializer())));
		context.addSerializerModifier(new SerializerRules());
		context.overrideDefaultNullKeySerializer(
				new SerializerRules.KeySerializer(new FailingSerializer("A null key can only be written as a term")));
		context.addDeserializers(new Terms());
		context.addKeyDeserializers((type, config, bean) -> new TermKeyDeserializer(type));
		context.addDeserializerModifier(new DeserializerRules());
	}

	private static final class Terms implements Deserializers {

		@Override
		public @Nullable ValueDeserializer<?> findBeanDeserializer(JavaType type, DeserializationConfig config,
				BeanDescription.Supplier bean) {
			return type.isTypeOrSubTypeOf(Term.class) ? new TermDeserializer(type.getRawClass().asSubclass(Term.class))
					: null;
		}

		@Override
		public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
			return Term.class.isAssignableFrom(type);
		}

	}

}
