package io.bertgateway.spring.internal.schema;

import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.PropertyMetadata;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.jsonFormatVisitors.JsonArrayFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.jsonFormatVisitors.JsonMapFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import tools.jackson.databind.jsonFormatVisitors.JsonStringFormatVisitor;
import tools.jackson.databind.jsontype.NamedType;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.bean.BeanAsArraySerializer;
import tools.jackson.databind.ser.bean.UnrolledBeanAsArraySerializer;
import tools.jackson.databind.ser.jackson.JsonValueSerializer;
import tools.jackson.databind.ser.std.DelegatingSerializer;
import tools.jackson.databind.ser.std.ToStringSerializer;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.jackson.BertProperty;

/** Asks the mapper that binds how it treats a type. It is for one thread at a time. */
final class MapperView {

	private final BertMapper mapper;

	private final SerializationContext context;

	private final SerializationConfig config;

	private final AnnotationIntrospector annotations;

	MapperView(BertMapper mapper) {
		this.mapper = mapper;
		this.context = mapper._serializationContext();
		this.config = mapper.serializationConfig();
		this.annotations = this.config.getAnnotationIntrospector();
	}

	/** Tells what the serializer of a type writes in some place. */
	Form formOf(JavaType type, @Nullable BertProperty property) {
		ValueSerializer<?> serializer = this.context.findPrimaryPropertySerializer(type, asJacksons(property));
		boolean asTerm = false;
		while (serializer instanceof DelegatingSerializer && isStandard(serializer)) {
			asTerm = true;
			serializer = serializer.getDelegatee();
		}
		if (!isStandard(serializer) || serializer.getDelegatee() != null || serializer.usesObjectId()) {
			return Form.CUSTOM;
		}
		if (serializer instanceof JsonValueSerializer) {
			return Form.VALUE;
		}
		if (serializer instanceof BeanAsArraySerializer || serializer instanceof UnrolledBeanAsArraySerializer) {
			return Form.POSITIONS;
		}
		FormVisitor visitor = new FormVisitor(this.context);
		serializer.acceptJsonFormatVisitor(visitor, type);
		return (asTerm && visitor.form == Form.TEXT) ? Form.TEXT_OR_TERM : visitor.form;
	}

	private static boolean isStandard(ValueSerializer<?> serializer) {
		String name = serializer.getClass().getPackageName();
		return name.startsWith("tools.jackson.") || name.equals(BertMapper.class.getPackageName());
	}

	private static @Nullable BeanProperty asJacksons(@Nullable BertProperty property) {
		return (property != null) ? new BeanProperty.Std(PropertyName.construct(property.wireName()), property.type(),
				null, property.member(), PropertyMetadata.STD_OPTIONAL) : null;
	}

	/** Tells whether a property has rules of its own, so that its type says nothing. */
	boolean isCustom(BertProperty property) {
		AnnotatedMember member = property.member();
		return property.custom() || this.annotations.findKeySerializer(this.config, member) != null
				|| this.annotations.findFilterId(this.config, member) != null
				|| this.annotations.findPolymorphicTypeInfo(this.config, member) != null;
	}

	/** Returns the type of a {@code @JsonValue}, if that is all that is written. */
	@Nullable JavaType valueTypeOf(JavaType type) {
		AnnotatedMember value = beanOf(type).findJsonValueAccessor();
		return (value != null && this.annotations.findSerializer(this.config, value) == null && markerOf(type) == null)
				? value.getType() : null;
	}

	boolean isWrittenAsText(AnnotatedMember member) {
		return ToStringSerializer.class.equals(this.annotations.findSerializer(this.config, member));
	}

	/** Returns the type that a property's annotations ask to be written or read. */
	JavaType refinedType(BertProperty property, boolean input) {
		return input ? property.type()
				: this.annotations.refineSerializationType(this.config, property.member(), property.type());
	}

	JsonFormat.Value formatOf(JavaType type, @Nullable BertProperty property) {
		BeanProperty place = asJacksons(property);
		return (place != null) ? place.findPropertyFormat(this.config, type.getRawClass())
				: this.config.getDefaultPropertyFormat(type.getRawClass());
	}

	/** Returns the properties, or none if the type is not read or written by them. */
	List<BertProperty> propertiesOf(JavaType type, Use use) {
		try {
			return use.input() ? this.mapper.readProperties(type, use.view())
					: this.mapper.writtenProperties(type, use.view());
		}
		catch (JacksonException ex) {
			return List.of();
		}
	}

	/** Returns the wire names of the properties that a member hides in its value. */
	List<String> hiddenBy(@Nullable AnnotatedMember member, JavaType type, Use use) {
		if (member == null) {
			return List.of();
		}
		JsonIgnoreProperties.Value ignorals = this.annotations.findPropertyIgnoralByName(this.config, member);
		Set<String> ignored = use.input() ? ignorals.findIgnoredForDeserialization()
				: ignorals.findIgnoredForSerialization();
		Set<String> included = this.annotations.findPropertyInclusionByName(this.config, member).getIncluded();
		if (ignored.isEmpty() && included == null) {
			return List.of();
		}
		return propertiesOf(type, use).stream()
			.map(BertProperty::wireName)
			.filter((name) -> ignored.contains(name) || (included != null && !included.contains(name)))
			.sorted()
			.toList();
	}

	/** Tells whether a property that is written may be left out. */
	boolean mayBeOmitted(BeanDescription owner, BertProperty property, boolean nullable) {
		JsonInclude.Include rule = owner
			.findPropertyInclusion(this.config.getDefaultPropertyInclusion(owner.getBeanClass()))
			.withOverrides(this.annotations.findPropertyInclusion(this.config, property.member()))
			.getValueInclusion();
		boolean onlyNulls = rule == JsonInclude.Include.NON_NULL || rule == JsonInclude.Include.NON_ABSENT;
		return property.omissible() && (nullable || !onlyNulls);
	}

	BeanDescription beanOf(JavaType type) {
		return this.context.introspectBeanDescription(type);
	}

	@Nullable String descriptionOf(AnnotatedClass type) {
		return this.annotations.findClassDescription(this.config, type);
	}

	@Nullable String descriptionOf(AnnotatedMember member) {
		return this.annotations.findPropertyDescription(this.config, member);
	}

	/** Returns what marks the values of a type with their class, if anything does. */
	@Nullable TypeSerializer markerOf(JavaType type) {
		return this.context.findTypeSerializer(type);
	}

	String idOf(JavaType type, TypeSerializer marker) {
		return marker.getTypeIdResolver().idFromValueAndType(this.context, null, type.getRawClass());
	}

	/** Returns the concrete classes that a value may have, or none if that is open. */
	List<JavaType> variantsOf(JavaType type) {
		Set<Class<?>> classes = new LinkedHashSet<>();
		if (markerOf(type) != null) {
			Collection<NamedType> subtypes = this.config.getSubtypeResolver()
				.collectAndResolveSubtypesByClass(this.config, this.context.introspectClassAnnotations(type));
			subtypes.forEach((subtype) -> classes.add(subtype.getType()));
		}
		else if (!addPermitted(type.getRawClass(), classes)) {
			return List.of();
		}
		return classes.stream()
			.filter((variant) -> type.isTypeOrSuperTypeOf(variant) && !Modifier.isAbstract(variant.getModifiers()))
			.sorted(Comparator.comparing(Class::getName))
			.map((variant) -> specialize(type, variant))
			.toList();
	}

	private static boolean addPermitted(Class<?> type, Set<Class<?>> classes) {
		classes.add(type);
		return type.isSealed()
				? Stream.of(type.getPermittedSubclasses()).allMatch((permitted) -> addPermitted(permitted, classes))
				: !Modifier.isAbstract(type.getModifiers());
	}

	JavaType specialize(JavaType type, Class<?> subclass) {
		return this.mapper.getTypeFactory().constructSpecializedType(type, subclass, true);
	}

	Term termOf(Object constant) {
		return this.mapper.binderFor(Object.class).toTerm(constant, Dialect.ERLANG);
	}

	/** What a serializer writes. */
	enum Form {

		/** The application's own code decides. */
		CUSTOM,

		/** Its {@code @JsonValue}. */
		VALUE,

		/** Its properties, by their names. */
		PROPERTIES,

		/** Its properties, in order. */
		POSITIONS,

		LIST, MAP, TEXT,

		/** Text in JSON, for which the mapper may have a term such as an atom. */
		TEXT_OR_TERM,

		OTHER

	}

	// Returning null asks for no details.
	private static final class FormVisitor extends JsonFormatVisitorWrapper.Base {

		private Form form = Form.OTHER;

		FormVisitor(SerializationContext context) {
			super(context);
		}

		@Override
		public @Nullable JsonObjectFormatVisitor expectObjectFormat(JavaType type) {
			this.form = Form.PROPERTIES;
			return null;
		}

		@Override
		public @Nullable JsonArrayFormatVisitor expectArrayFormat(JavaType type) {
			this.form = Form.LIST;
			return null;
		}

		@Override
		public @Nullable JsonMapFormatVisitor expectMapFormat(JavaType type) {
			this.form = Form.MAP;
			return null;
		}

		@Override
		public @Nullable JsonStringFormatVisitor expectStringFormat(JavaType type) {
			this.form = Form.TEXT;
			return null;
		}

	}

}
