package io.bertgateway.jackson;

import java.io.Serializable;
import java.util.Set;
import java.util.SortedSet;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.AbstractDeserializer;
import tools.jackson.databind.deser.BeanDeserializerBuilder;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.deser.jdk.CollectionDeserializer;
import tools.jackson.databind.deser.jdk.EnumDeserializer;
import tools.jackson.databind.deser.jdk.ThrowableDeserializer;
import tools.jackson.databind.deser.std.FromStringDeserializer;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.type.ArrayType;
import tools.jackson.databind.type.CollectionType;
import tools.jackson.databind.type.MapType;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.jackson.annotation.BertStruct;

/** Puts our rules in front of Jackson's deserializers. The user's own are left alone. */
final class DeserializerRules extends ValueDeserializerModifier {

	private static final long serialVersionUID = 1L;

	@Override
	public BeanDeserializerBuilder updateBuilder(DeserializationConfig config, BeanDescription.Supplier bean,
			BeanDeserializerBuilder builder) {
		SettableProperties properties = new SettableProperties(builder, bean.get());
		properties.ignore(config.getDefaultPropertyIgnorals(bean.getBeanClass()));
		if (config.getAnnotationIntrospector() instanceof BertAnnotationIntrospector names) {
			properties.byJavaName()
				.values()
				.stream()
				.map(SettableBeanProperty::getMember)
				.filter(AnnotatedParameter.class::isInstance)
				.forEach(names::allowJavaName);
		}
		// Any struct may be read as a bean, even where unknown properties are errors.
		if (config.isEnabled(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES) || builder.getAnySetter() != null
				|| (bean.getClassInfo().hasAnnotation(BertStruct.class)
						&& !config.isEnabled(DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES))) {
			builder.addIgnorable(ClassForm.STRUCT_KEY.name());
		}
		if (builder.getValueInstantiator() != null) {
			builder.setValueInstantiator(SpreadingInstantiator.of(builder.getValueInstantiator()));
		}
		return builder;
	}

	@Override
	public ValueDeserializer<?> modifyDeserializer(DeserializationConfig config, BeanDescription.Supplier bean,
			ValueDeserializer<?> standard) {
		Class<?> type = bean.getBeanClass();
		if (!SerializerRules.isJacksons(standard) || standard instanceof ThrowableDeserializer) {
			return standard;
		}
		Scalar scalar = Scalar.of(type);
		if (scalar != null) {
			return new ScalarDeserializer(standard, scalar, type);
		}
		if (type == Object.class || type == Serializable.class) {
			return new UntypedDeserializer(standard);
		}
		if (standard instanceof BeanDeserializerBase properties) {
			// The builder's deserializer is described by the builder, not by what it
			// builds.
			ClassForm form = ClassForm.of(bean.getClassInfo());
			AtomTerm tag = (form != null) ? form.tag() : null;
			return (form != null && form.tuple()) ? new TupleDeserializer(standard, tag, properties.getPropertyCount())
					: new ObjectDeserializer(standard, tag);
		}
		if (standard instanceof AbstractDeserializer && bean.getClassInfo().hasAnnotation(JsonTypeInfo.class)) {
			return new ObjectDeserializer(standard, null);
		}
		return (standard instanceof FromStringDeserializer || type.getName().startsWith("java.time."))
				? TextDeserializer.forValue(standard, type) : standard;
	}

	@Override
	public ValueDeserializer<?> modifyEnumDeserializer(DeserializationConfig config, JavaType type,
			BeanDescription.Supplier bean, ValueDeserializer<?> standard) {
		if (!SerializerRules.isJacksons(standard)) {
			return standard;
		}
		ValueDeserializer<?> coded = EnumCodes.of(standard, config, bean.get());
		return (standard instanceof EnumDeserializer && bean.get().findJsonValueAccessor() == null)
				? TextDeserializer.forEnum(coded, config, bean.getClassInfo())
				: TextDeserializer.forValue(coded, type.getRawClass());
	}

	@Override
	public ValueDeserializer<?> modifyArrayDeserializer(DeserializationConfig config, ArrayType type,
			BeanDescription.Supplier bean, ValueDeserializer<?> standard) {
		if (!SerializerRules.isJacksons(standard)) {
			return standard;
		}
		Scalar scalar = Scalar.of(type.getRawClass());
		if (scalar != null) {
			return new ScalarDeserializer(standard, scalar, type.getRawClass());
		}
		return type.getContentType().isPrimitive() ? new StagedDeserializer(standard, type)
				: new SequenceDeserializer(standard);
	}

	@Override
	public ValueDeserializer<?> modifyCollectionDeserializer(DeserializationConfig config, CollectionType type,
			BeanDescription.Supplier bean, ValueDeserializer<?> standard) {
		if (!SerializerRules.isJacksons(standard)) {
			return standard;
		}
		boolean mayCollide = type.isTypeOrSubTypeOf(Set.class) && !type.isTypeOrSubTypeOf(SortedSet.class)
				&& !CollisionGuard.isSafe(type.getContentType());
		return (mayCollide && standard instanceof CollectionDeserializer collection
				&& collection.getValueInstantiator().canCreateUsingDefault()) ? new StagedDeserializer(standard, type)
						: new SequenceDeserializer(standard);
	}

	@Override
	public ValueDeserializer<?> modifyMapDeserializer(DeserializationConfig config, MapType type,
			BeanDescription.Supplier bean, ValueDeserializer<?> standard) {
		return SerializerRules.isJacksons(standard) ? new ObjectDeserializer(standard, null) : standard;
	}

}
