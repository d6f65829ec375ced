package io.bertgateway.jackson;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.deser.BeanDeserializerBuilder;
import tools.jackson.databind.deser.CreatorProperty;
import tools.jackson.databind.deser.DeserializerFactory;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.introspect.BeanPropertyDefinition;

/**
 * The properties of a class that input can set, once all modules have had their say.
 *
 * @param builder what Jackson builds the deserializer from
 * @param bean the description of the class, or of its builder class
 */
record SettableProperties(BeanDeserializerBuilder builder, BeanDescription bean) {

	/** Asks a factory, and returns null if it does not read the type by properties. */
	static @Nullable SettableProperties of(JavaType type, DeserializerFactory factory, DeserializationContext context) {
		Witness witness = new Witness();
		DeserializerFactory watched = factory.withDeserializerModifier(witness);
		BeanDescription.Supplier bean = context.lazyIntrospectBeanDescription(type);
		Class<?> builderClass = context.getAnnotationIntrospector()
			.findPOJOBuilder(context.getConfig(), bean.getClassInfo());
		if (builderClass != null) {
			watched.createBuilderBasedDeserializer(context, type, bean, builderClass);
		}
		else {
			watched.createBeanDeserializer(context, type, bean);
		}
		return witness.seen;
	}

	Map<String, SettableBeanProperty> byJavaName() {
		Map<String, SettableBeanProperty> settable = new LinkedHashMap<>();
		for (BeanPropertyDefinition definition : this.bean.findProperties()) {
			SettableBeanProperty property = this.builder.findProperty(definition.getFullName());
			if (property != null && !isIgnored(property, definition)) {
				settable.put(definition.getInternalName(), property);
			}
		}
		return settable;
	}

	// A setter may be given the name of a member that is ignored.
	private boolean isIgnored(SettableBeanProperty property, BeanPropertyDefinition definition) {
		return property.isInjectionOnly() || (this.builder.hasIgnorable(property.getName())
				&& (property instanceof CreatorProperty || !definition.isExplicitlyNamed()));
	}

	void ignore(JsonIgnoreProperties.@Nullable Value ignorals) {
		if (ignorals != null) {
			ignore(ignorals.findIgnoredForDeserialization());
		}
	}

	/** Keeps input from setting the properties of these Java names, in any spelling. */
	void ignore(Set<String> javaNames) {
		for (BeanPropertyDefinition definition : this.bean.findProperties()) {
			if (javaNames.contains(definition.getInternalName())) {
				this.builder.removeProperty(definition.getFullName());
				this.builder.addIgnorable(definition.getName());
				if (!definition.isExplicitlyNamed()) {
					this.builder.addIgnorable(definition.getInternalName());
				}
			}
		}
	}

	/** Keeps the builder, which the modifiers that run later change in place. */
	@SuppressWarnings("serial") // It lives for one call.
	private static final class Witness extends ValueDeserializerModifier {

		private @Nullable SettableProperties seen;

		@Override
		public BeanDeserializerBuilder updateBuilder(DeserializationConfig config, BeanDescription.Supplier bean,
				BeanDeserializerBuilder builder) {
			this.seen = new SettableProperties(builder, bean.get());
			return builder;
		}

	}

}
