package io.bertgateway.jackson;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.Version;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DatabindContext;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.BaseSettings;
import tools.jackson.databind.cfg.MapperBuilder;
import tools.jackson.databind.deser.BeanDeserializerBuilder;
import tools.jackson.databind.deser.DeserializerFactory;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.introspect.MixInHandler;
import tools.jackson.databind.introspect.MixInResolver;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.SerializerFactory;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.bean.BeanSerializerBase;
import tools.jackson.databind.ser.std.ToEmptyObjectSerializer;

/**
 * The rules of an application's JSON mapper. Its settings are copied, but many of them go
 * by the names that properties have in JSON. So the mapper is also asked what it does
 * with each class, and a property that it drops is dropped here.
 */
final class JsonRules extends JacksonModule {

	/** The features that decide which members are properties, and who may set them. */
	private static final List<MapperFeature> FEATURES = List.of(MapperFeature.USE_GETTERS_AS_SETTERS,
			MapperFeature.PROPAGATE_TRANSIENT_MARKER, MapperFeature.REQUIRE_SETTERS_FOR_GETTERS,
			MapperFeature.ALLOW_FINAL_FIELDS_AS_MUTATORS, MapperFeature.INFER_PROPERTY_MUTATORS,
			MapperFeature.INFER_CREATOR_FROM_CONSTRUCTOR_PROPERTIES,
			MapperFeature.INFER_RECORD_GETTERS_FROM_COMPONENTS_ONLY, MapperFeature.CAN_OVERRIDE_ACCESS_MODIFIERS,
			MapperFeature.INVERSE_READ_WRITE_ACCESS, MapperFeature.USE_STATIC_TYPING,
			MapperFeature.DEFAULT_VIEW_INCLUSION);

	private static final List<DeserializationFeature> REFUSALS = List.of(
			DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES,
			DeserializationFeature.FAIL_ON_UNEXPECTED_VIEW_PROPERTIES,
			DeserializationFeature.FAIL_ON_SUBTYPE_CLASS_NOT_REGISTERED);

	private final ObjectMapper json;

	private final SerializerFactory serializers;

	private final DeserializerFactory deserializers;

	JsonRules(ObjectMapper json) {
		MapperBuilder<?, ?> withModules = json.rebuild();
		withModules.saveStateApplyModules();
		this.json = json;
		this.serializers = withModules.serializerFactory();
		this.deserializers = withModules.deserializerFactory();
	}

	void copyTo(BertMapper.Builder bert) {
		MapperBuilder<?, ?> source = this.json.rebuild();
		BaseSettings settings = source.baseSettings();
		FEATURES.forEach((feature) -> bert.configure(feature, source.isEnabled(feature)));
		REFUSALS.forEach((feature) -> bert.configure(feature, source.isEnabled(feature)));
		bert.annotationIntrospector(source.annotationIntrospector())
			.classIntrospector(source.classIntrospector())
			.changeDefaultVisibility((ours) -> config().getDefaultVisibilityChecker())
			.accessorNaming(settings.getAccessorNaming())
			.constructorDetector(settings.getConstructorDetector())
			.handlerInstantiator(settings.getHandlerInstantiator())
			.polymorphicTypeValidator(settings.getPolymorphicTypeValidator())
			.subtypeResolver(source.subtypeResolver())
			.injectableValues(source.injectableValues())
			.defaultAttributes(source.defaultAttributes())
			.defaultSerializationView(source.defaultSerializationView())
			.defaultDeserializationView(source.defaultDeserializationView())
			.serializationContexts(new WritingContexts(config()));
		Set<Object> present = new HashSet<>();
		bert.withModules((module) -> present.add(module.getRegistrationId()));
		// Jackson runs the modifiers of the first module last.
		bert.addModule(this);
		for (JacksonModule module : this.json.registeredModules()) {
			bert.addModule(new InheritedModule(module, this, present.contains(module.getRegistrationId())));
		}
	}

	SerializationConfig config() {
		return this.json.serializationConfig();
	}

	/** Returns mix-ins in which those of the JSON mapper stand behind the given ones. */
	MixInHandler behind(MixInResolver own) {
		return new MixInHandler(new MixIns(own, config()));
	}

	/** Returns the names in JSON of a type's properties, by their names in Java. */
	Map<String, String> names(JavaType type, boolean written) {
		Map<String, String> names = new HashMap<>();
		DatabindContext context = written ? this.json._serializationContext() : this.json._deserializationContext();
		ask(() -> context.introspectBeanDescription(type).findProperties()).orElse(List.of())
			.forEach((property) -> names.put(property.getInternalName(), property.getName()));
		return names;
	}

	/** Returns the Java names of the properties that JSON knows of and never writes. */
	private Set<String> unwritten(JavaType type) {
		SerializationContext context = this.json._serializationContext();
		ValueSerializer<?> serializer = this.serializers.createSerializer(context, type,
				context.lazyIntrospectBeanDescription(type), null);
		while (serializer.getDelegatee() != null) {
			serializer = serializer.getDelegatee();
		}
		if (!(serializer instanceof BeanSerializerBase || serializer instanceof ToEmptyObjectSerializer)) {
			return Set.of();
		}
		Set<String> hidden = new HashSet<>(names(type, true).keySet());
		ask(() -> ignored(this.json._deserializationContext().introspectBeanDescription(type)))
			.ifPresent(hidden::addAll);
		BeanDescription bean = this.json._serializationContext().introspectBeanDescription(type);
		serializer.properties().forEachRemaining((writer) -> {
			BeanPropertyDefinition property = Spelling.definitionOf(writer, bean);
			if (property != null) {
				hidden.remove(property.getInternalName());
			}
		});
		return hidden;
	}

	/** Returns the Java names of the properties that JSON knows of and never sets. */
	private Set<String> unread(BeanDeserializerBuilder ours) {
		JavaType type = (ours.getBuildMethod() != null) ? ours.getBuildMethod().getType() : ours.getType();
		SettableProperties theirs = SettableProperties.of(type, this.deserializers,
				this.json._deserializationContext());
		if (theirs == null) {
			return Set.of();
		}
		Set<String> hidden = new HashSet<>(ignored(theirs.bean()));
		theirs.bean()
			.findProperties()
			.stream()
			.filter(BeanPropertyDefinition::couldDeserialize)
			.forEach((property) -> hidden.add(property.getInternalName()));
		hidden.removeAll(theirs.byJavaName().keySet());
		return hidden;
	}

	private static Set<String> ignored(BeanDescription bean) {
		// The names are collected together with the properties.
		bean.findProperties();
		return bean.getIgnoredPropertyNames();
	}

	// A class may be meant for BERT alone, and be whole only with BERT's own settings.
	private static <T> Optional<T> ask(Supplier<T> question) {
		try {
			return Optional.of(question.get());
		}
		catch (InvalidDefinitionException | IllegalArgumentException ex) {
			return Optional.empty();
		}
	}

	@Override
	public String getModuleName() {
		return "BERT after JSON";
	}

	@Override
	public Version version() {
		return BertFactory.VERSION;
	}

	@Override
	public void setupModule(SetupContext context) {
		context.addSerializerModifier(new Unwritten());
		context.addDeserializerModifier(new Unread());
	}

	@SuppressWarnings("serial") // A BertMapper cannot be serialized.
	private final class Unwritten extends ValueSerializerModifier {

		@Override
		public List<BeanPropertyWriter> changeProperties(SerializationConfig config, BeanDescription.Supplier bean,
				List<BeanPropertyWriter> properties) {
			Set<String> hidden = ask(() -> unwritten(bean.getType())).orElse(Set.of());
			JsonIgnoreProperties.Value ignorals = config().getDefaultPropertyIgnorals(bean.getBeanClass());
			Spelling.attach(properties, bean.get(), names(bean.getType(), true));
			return Spelling.without(Spelling.without(properties, hidden),
					(ignorals != null) ? ignorals.findIgnoredForSerialization() : Set.of());
		}

	}

	@SuppressWarnings("serial") // A BertMapper cannot be serialized.
	private final class Unread extends ValueDeserializerModifier {

		@Override
		public BeanDeserializerBuilder updateBuilder(DeserializationConfig config, BeanDescription.Supplier bean,
				BeanDeserializerBuilder builder) {
			SettableProperties properties = new SettableProperties(builder, bean.get());
			properties.ignore(ask(() -> unread(builder)).orElse(Set.of()));
			properties.ignore(config().getDefaultPropertyIgnorals(bean.getBeanClass()));
			return builder;
		}

	}

	private record MixIns(MixInResolver own, MixInResolver inherited) implements MixInResolver {

		@Override
		public @Nullable Class<?> findMixInClassFor(Class<?> type) {
			Class<?> mixIn = this.own.findMixInClassFor(type);
			return (mixIn != null) ? mixIn : this.inherited.findMixInClassFor(type);
		}

		@Override
		public boolean hasMixIns() {
			return this.own.hasMixIns() || this.inherited.hasMixIns();
		}

		@Override
		public MixInResolver snapshot() {
			return new MixIns(this.own.snapshot(), this.inherited);
		}

	}

}
