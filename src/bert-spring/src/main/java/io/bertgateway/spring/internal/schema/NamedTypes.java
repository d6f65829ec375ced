package io.bertgateway.spring.internal.schema;

import java.lang.reflect.RecordComponent;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.jsontype.TypeSerializer;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Term;
import io.bertgateway.jackson.BertProperty;
import io.bertgateway.jackson.annotation.BertRecord;
import io.bertgateway.jackson.annotation.BertStruct;
import io.bertgateway.jackson.annotation.BertTuple;
import io.bertgateway.rpc.internal.schema.NamedType;
import io.bertgateway.rpc.internal.schema.SchemaNode;
import io.bertgateway.spring.internal.function.WireNames;
import io.bertgateway.spring.internal.schema.MapperView.Form;

/** Defines enums, unions, objects and tuples, each once for each way it is used. */
final class NamedTypes {

	private final Map<Key, NamedType> known = new HashMap<>();

	/** A queue, since types may refer to each other in circles and long chains. */
	private final Queue<Runnable> undefined = new ArrayDeque<>();

	private final MapperView mapper;

	private final BiFunction<BertProperty, Use, SchemaNode> propertyTypes;

	NamedTypes(MapperView mapper, BiFunction<BertProperty, Use, SchemaNode> propertyTypes) {
		this.mapper = mapper;
		this.propertyTypes = propertyTypes;
	}

	/** Returns a reference, or null if the type is of no kind that has a name. */
	@Nullable SchemaNode referenceTo(JavaType type, Form form, Place place, Use use) {
		if (type.isEnumType() && form != Form.PROPERTIES) {
			// A format on the property makes it differ from the enum's own constants.
			return (form == this.mapper.formOf(type, null) && this.mapper.markerOf(type) == null) ? enumOf(type) : null;
		}
		if (type.isContainerType() || type.isPrimitive() || Scalars.of(type.getRawClass()) != null
				|| type.isTypeOrSubTypeOf(Date.class)) {
			return null;
		}
		List<JavaType> variants = this.mapper.variantsOf(type);
		if (variants.isEmpty() || variants.equals(List.of(type))) {
			boolean unknowable = type.isAbstract() && this.mapper.markerOf(type) != null;
			return unknowable ? null : objectOf(type, form, place, use);
		}
		// Without a marker, the mapper cannot choose a class to read.
		boolean unreadable = use.input() && this.mapper.markerOf(type) == null;
		if (unreadable || form == Form.CUSTOM || form == Form.VALUE) {
			return objectOf(type, form, place, use);
		}
		return unionOf(type, variants, place, use);
	}

	void defineAll() {
		while (!this.undefined.isEmpty()) {
			this.undefined.remove().run();
		}
	}

	private @Nullable SchemaNode enumOf(JavaType type) {
		List<SchemaNode> values = new ArrayList<>();
		for (Object constant : type.getRawClass().getEnumConstants()) {
			Term value = this.mapper.termOf(constant);
			if (!(value instanceof AtomTerm || value instanceof BinaryTerm || value instanceof IntegerTerm)) {
				return null;
			}
			values.add(SchemaNode.EMPTY.with("java_name", ((Enum<?>) constant).name()).with("value", value));
		}
		return reference(new Key(type, new Use(false, null), List.of()),
				() -> SchemaNode.ofKind("enum").with("values", values));
	}

	private @Nullable SchemaNode unionOf(JavaType type, List<JavaType> variants, Place place, Use use) {
		List<SchemaNode> references = new ArrayList<>();
		for (JavaType variant : variants) {
			SchemaNode reference = objectOf(variant, this.mapper.formOf(variant, null), place, use);
			if (reference == null) {
				return null;
			}
			references.add(reference);
		}
		return reference(new Key(type, use, references.stream().map((variant) -> variant.get("name")).toList()),
				() -> SchemaNode.ofKind("union").with("variants", references));
	}

	private @Nullable SchemaNode objectOf(JavaType type, Form form, Place place, Use use) {
		boolean byProperties = form == Form.PROPERTIES || form == Form.POSITIONS;
		if (!byProperties && !use.input()) {
			return null;
		}
		// What is written by properties and read by none is read by other means.
		if (use.input() && this.mapper.propertiesOf(type, new Use(true, null)).isEmpty() && !(byProperties
				&& type.isConcrete() && this.mapper.propertiesOf(type, new Use(false, null)).isEmpty())) {
			return null;
		}
		BeanDescription bean = this.mapper.beanOf(type);
		TypeSerializer marker = this.mapper.markerOf(type);
		boolean tuple = isTuple(bean.getClassInfo());
		boolean openEnded = (use.input() ? bean.findAnySetterAccessor() : bean.findAnyGetter()) != null;
		if (openEnded || (form == Form.POSITIONS && !tuple) || (marker != null && !isDescribable(marker, tuple))
				|| (type.isAbstract() && this.mapper.propertiesOf(type, use).isEmpty())) {
			return null;
		}
		List<String> hidden = this.mapper.hiddenBy(place.member(), type, use);
		return reference(new Key(type, use, hidden),
				() -> SchemaNode.ofKind(tuple ? "tuple" : "object")
					.with("tag", tagOf(bean.getClassInfo()))
					.with("fields", fieldsOf(bean, marker, hidden, use)));
	}

	private static boolean isDescribable(TypeSerializer marker, boolean tuple) {
		JsonTypeInfo.As place = marker.getTypeInclusion();
		return marker.getPropertyName() == null
				? place != JsonTypeInfo.As.WRAPPER_ARRAY && place != JsonTypeInfo.As.WRAPPER_OBJECT
				: !tuple && (place == JsonTypeInfo.As.PROPERTY || place == JsonTypeInfo.As.EXISTING_PROPERTY);
	}

	private List<SchemaNode> fieldsOf(BeanDescription bean, @Nullable TypeSerializer marker, List<String> hidden,
			Use use) {
		List<BertProperty> properties = new ArrayList<>(this.mapper.propertiesOf(bean.getType(), use));
		properties.removeIf((property) -> hidden.contains(property.wireName()));
		if (!isTuple(bean.getClassInfo())) {
			// Reflection gives methods in any order.
			List<String> declared = Stream.ofNullable(bean.getBeanClass().getRecordComponents())
				.flatMap(Stream::of)
				.map(RecordComponent::getName)
				.toList();
			properties.sort(Comparator.<BertProperty>comparingInt((property) -> declared.indexOf(property.javaName()))
				.thenComparing(BertProperty::wireName));
		}
		List<SchemaNode> fields = new ArrayList<>();
		if (marker != null && marker.getPropertyName() != null) {
			fields.add(takeMarker(bean.getType(), marker, properties));
		}
		for (BertProperty property : properties) {
			SchemaNode type = this.propertyTypes.apply(property, use);
			boolean nullable = type.get("nullable") != null;
			// Two unwrapped values may have a property of the same name.
			boolean shared = properties.stream()
				.filter((other) -> other.javaName().equals(property.javaName()))
				.count() > 1;
			fields.add(SchemaNode.named(property.wireName(), shared ? property.wireName() : property.javaName())
				.describedAs(this.mapper.descriptionOf(property.member()))
				.with("type", type)
				.withFlag("optional", use.input() ? nullable && !property.required()
						: this.mapper.mayBeOmitted(bean, property, nullable)));
		}
		return fields;
	}

	/**
	 * Describes the field that names the class, in place of a property that writes it.
	 */
	private SchemaNode takeMarker(JavaType type, TypeSerializer marker, List<BertProperty> properties) {
		String key = marker.getPropertyName();
		String id = this.mapper.idOf(type, marker);
		SchemaNode field = SchemaNode.named(key, key);
		properties.removeIf((property) -> property.wireName().equals(key) || property.javaName().equals(key));
		if (marker.getTypeInclusion() == JsonTypeInfo.As.EXISTING_PROPERTY) {
			for (BertProperty written : this.mapper.propertiesOf(type, new Use(false, null))) {
				if (written.wireName().equals(key) || written.javaName().equals(key)) {
					field = SchemaNode.named(written.wireName(), written.javaName());
					id = written.type().isEnumType() ? spelledAsConstant(id, written.type()) : id;
				}
			}
		}
		return field.with("type", SchemaNode.ofKind("literal").with("value", id));
	}

	private String spelledAsConstant(String id, JavaType type) {
		for (Object constant : type.getRawClass().getEnumConstants()) {
			if (((Enum<?>) constant).name().equals(id) && this.mapper.termOf(constant) instanceof AtomTerm atom) {
				return atom.name();
			}
		}
		return id;
	}

	private static boolean isTuple(AnnotatedClass type) {
		return type.hasAnnotation(BertTuple.class) || type.hasAnnotation(BertRecord.class);
	}

	private static @Nullable String tagOf(AnnotatedClass type) {
		BertRecord erlangRecord = type.getAnnotation(BertRecord.class);
		if (erlangRecord != null) {
			return erlangRecord.value().isEmpty() ? WireNames.of(type.getRawType().getSimpleName())
					: erlangRecord.value();
		}
		BertStruct struct = type.getAnnotation(BertStruct.class);
		return (struct != null) ? "Elixir." + struct.value().replaceFirst("^Elixir\\.", "") : null;
	}

	private SchemaNode reference(Key key, Supplier<SchemaNode> definition) {
		return this.known.computeIfAbsent(key, (absent) -> {
			Class<?> view = key.use().view();
			NamedType named = new NamedType(originOf(key.type()), (view != null) ? view.getSimpleName() : "",
					key.use().input());
			this.undefined.add(() -> define(named, key.type(), definition));
			return named;
		}).reference();
	}

	private void define(NamedType named, JavaType type, Supplier<SchemaNode> definition) {
		try {
			named.define(
					definition.get().describedAs(this.mapper.descriptionOf(this.mapper.beanOf(type).getClassInfo())));
		}
		catch (JacksonException | IllegalArgumentException ex) {
			// The mapper cannot bind it, which the calls that need it will report.
			named.define(SchemaNode.ANY);
		}
	}

	private static NamedType.Origin originOf(JavaType type) {
		Class<?> outer = type.getRawClass().getEnclosingClass();
		String qualifier = (outer != null) ? outer.getSimpleName()
				: StringUtils.capitalize(StringUtils.unqualify(type.getRawClass().getPackageName()));
		return new NamedType.Origin(type.toCanonical(), nameOf(type), qualifier);
	}

	private static String nameOf(JavaType type) {
		String name = type.getRawClass().getSimpleName().replace("[]", "Array").replaceFirst("^PageImpl$", "Page");
		List<JavaType> arguments = type.getBindings().getTypeParameters();
		return StringUtils.capitalize(name) + (arguments.stream().allMatch(JavaType::isJavaLangObject) ? ""
				: arguments.stream().map(NamedTypes::nameOf).collect(Collectors.joining("And", "Of", "")));
	}

	/**
	 * One form of a type.
	 *
	 * @param particulars the fields that an object lacks here, or a union's variants
	 */
	private record Key(JavaType type, Use use, List<?> particulars) {
	}

}
