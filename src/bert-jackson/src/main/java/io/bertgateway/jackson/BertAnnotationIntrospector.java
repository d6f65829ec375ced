package io.bertgateway.jackson;

import java.lang.reflect.Executable;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.introspect.AnnotationIntrospectorPair;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.introspect.ClassIntrospector;
import tools.jackson.databind.introspect.ObjectIdInfo;
import tools.jackson.databind.introspect.VisibilityChecker;

/**
 * Stands in front of a mapper's introspector. It adds our annotations, respells the
 * property names that Jackson's mention, and lets each property go by its Java name as
 * well as by its snake-case one.
 */
final class BertAnnotationIntrospector extends AnnotationIntrospectorPair {

	private static final long serialVersionUID = 1L;

	private static final int MAX_CONTAINERS = 8;

	/** The settings of the JSON mapper that this one follows, if it does. */
	private final transient @Nullable MapperConfig<?> json;

	private final transient Set<AnnotatedMember> settable = ConcurrentHashMap.newKeySet();

	BertAnnotationIntrospector(AnnotationIntrospector standard, @Nullable MapperConfig<?> json) {
		super((standard instanceof BertAnnotationIntrospector ours) ? ours._primary : standard, nopInstance());
		this.json = json;
	}

	/**
	 * Gives a creator's parameter its Java name as an alias. That must wait until it is
	 * known to be settable, since Jackson stops ignoring a name that is such an alias.
	 */
	void allowJavaName(AnnotatedMember parameter) {
		this.settable.add(parameter);
	}

	@Override
	public JsonFormat.@Nullable Value findFormat(MapperConfig<?> config, Annotated annotated) {
		return ClassForm.isTuple(annotated) ? JsonFormat.Value.forShape(JsonFormat.Shape.ARRAY)
				: this._primary.findFormat(config, annotated);
	}

	@Override
	public String @Nullable [] findSerializationPropertyOrder(MapperConfig<?> config, AnnotatedClass type) {
		String[] explicit = super.findSerializationPropertyOrder(config, type);
		JsonFormat.Value format = findFormat(config, type);
		if (format == null || format.getShape() != JsonFormat.Shape.ARRAY
				|| Boolean.TRUE.equals(findSerializationSortAlphabetically(config, type))) {
			return explicit;
		}
		// Positions are a contract with the peer, so they must not depend on the names.
		Set<String> order = new LinkedHashSet<>((explicit != null) ? List.of(explicit) : List.of());
		type.fields().forEach((field) -> order.add(field.getName()));
		return order.toArray(String[]::new);
	}

	@Override
	public @Nullable List<PropertyName> findPropertyAliases(MapperConfig<?> config, Annotated member) {
		List<PropertyName> declared = super.findPropertyAliases(config, member);
		PropertyName explicit = findNameForDeserialization(config, member);
		String javaName = (member instanceof AnnotatedParameter && !this.settable.contains(member)) ? null
				: javaName(config, member);
		if (javaName == null || javaName.equals(Names.snakeCase(javaName))
				|| (explicit != null && explicit.hasSimpleName())) {
			return declared;
		}
		List<PropertyName> aliases = new ArrayList<>((declared != null) ? declared : List.of());
		aliases.add(PropertyName.construct(javaName));
		return aliases;
	}

	private @Nullable String javaName(MapperConfig<?> config, Annotated member) {
		if (member instanceof AnnotatedParameter parameter
				&& parameter.getOwner().getAnnotated() instanceof Executable creator) {
			// A record's components have names even where its constructor's parameters
			// have none.
			RecordComponent[] components = creator.getDeclaringClass().getRecordComponents();
			if (components != null && Arrays.equals(creator.getParameterTypes(),
					Arrays.stream(components).map(RecordComponent::getType).toArray())) {
				return components[parameter.getIndex()].getName();
			}
			Parameter declared = creator.getParameters()[parameter.getIndex()];
			return declared.isNamePresent() ? declared.getName() : findImplicitPropertyName(config, parameter);
		}
		if (member instanceof AnnotatedMethod method) {
			// A getter is asked for a property that is read-only.
			return (method.getParameterCount() > 0) ? Names.ofSetter(method.getName()) : null;
		}
		return (member instanceof AnnotatedField) ? member.getName() : null;
	}

	// A property that is hidden from JSON by name must stay hidden in every spelling.
	@Override
	public JsonIgnoreProperties.Value findPropertyIgnoralByName(MapperConfig<?> config, Annotated annotated) {
		JsonIgnoreProperties.Value ignored = super.findPropertyIgnoralByName(config, annotated);
		return ignored.getIgnored().isEmpty() ? ignored
				: ignored.withIgnored(spellings(config, annotated, ignored.getIgnored()));
	}

	@Override
	public JsonIncludeProperties.Value findPropertyInclusionByName(MapperConfig<?> config, Annotated annotated) {
		JsonIncludeProperties.Value included = this._primary.findPropertyInclusionByName(config, annotated);
		return (included != null && included.getIncluded() != null)
				? new Included(spellings(config, annotated, included.getIncluded()))
				: Objects.requireNonNullElse(included, JsonIncludeProperties.Value.all());
	}

	private static Set<String> spellings(MapperConfig<?> config, Annotated annotated, Set<String> names) {
		Set<String> spellings = Names.spellings(config, names);
		// Jackson asks about a class while it is still collecting its properties.
		if (annotated instanceof AnnotatedMember) {
			for (String name : names) {
				propertyNamed(config, annotated, name).ifPresent((property) -> {
					spellings.add(property.getName());
					spellings.add(property.getInternalName());
				});
			}
		}
		return spellings;
	}

	/** Finds the property that an annotation on a class, or on a member of it, means. */
	private static Optional<BeanPropertyDefinition> propertyNamed(MapperConfig<?> config, Annotated annotated,
			String name) {
		JavaType type = (annotated instanceof AnnotatedMethod method && method.getParameterCount() == 1)
				? method.getParameterType(0) : annotated.getType();
		// The bound is for a type that contains itself.
		for (int i = 0; i < MAX_CONTAINERS && type.hasContentType(); i++) {
			type = type.getContentType();
		}
		ClassIntrospector classes = config.classIntrospectorInstance();
		List<BeanPropertyDefinition> properties = classes
			.introspectForSerialization(type, classes.introspectClassAnnotations(type))
			.findProperties();
		return Stream
			.concat(properties.stream().filter((property) -> property.getName().equals(name)),
					properties.stream()
						.filter((property) -> !property.isExplicitlyNamed()
								&& Names.areAlike(property.getInternalName(), name)))
			.findFirst();
	}

	@Override
	public @Nullable ObjectIdInfo findObjectIdInfo(MapperConfig<?> config, Annotated annotated) {
		ObjectIdInfo id = super.findObjectIdInfo(config, annotated);
		if (id == null || id.getGeneratorType() != ObjectIdGenerators.PropertyGenerator.class) {
			return id;
		}
		return new PropertyId(id, (name) -> propertyNamed(config, annotated, name));
	}

	@Override
	public @Nullable Object findTypeResolverBuilder(MapperConfig<?> config, Annotated annotated) {
		Object custom = super.findTypeResolverBuilder(config, annotated);
		return (custom != null) ? custom : PropertyTypeIds.of(findPolymorphicTypeInfo(config, annotated), annotated);
	}

	// The JSON mapper's overrides cannot be listed, so they are looked up class by class.
	@Override
	public VisibilityChecker findAutoDetectVisibility(MapperConfig<?> config, AnnotatedClass type,
			VisibilityChecker defaults) {
		VisibilityChecker annotated = super.findAutoDetectVisibility(config, type, defaults);
		return (this.json != null)
				? annotated.withOverrides(this.json.getConfigOverride(type.getRawType()).getVisibility()) : annotated;
	}

	// A custom inclusion withholds values. The others only spell nulls and empty ones.
	@Override
	public JsonInclude.@Nullable Value findPropertyInclusion(MapperConfig<?> config, Annotated annotated) {
		JsonInclude.Value declared = this._primary.findPropertyInclusion(config, annotated);
		if (this.json == null) {
			return declared;
		}
		JsonInclude.Value inherited = (annotated instanceof AnnotatedClass)
				? this.json.getDefaultPropertyInclusion(annotated.getRawType())
				: this.json.getConfigOverride(annotated.getRawType()).getIncludeAsProperty();
		boolean custom = inherited != null && (inherited.getValueInclusion() == JsonInclude.Include.CUSTOM
				|| inherited.getContentInclusion() == JsonInclude.Include.CUSTOM);
		return custom ? JsonInclude.Value.merge(inherited, declared) : declared;
	}

	/**
	 * Respells the name on demand: Jackson asks for the id before it has any properties.
	 */
	private static final class PropertyId extends ObjectIdInfo {

		private final ObjectIdInfo declared;

		private final Function<String, Optional<BeanPropertyDefinition>> finder;

		PropertyId(ObjectIdInfo declared, Function<String, Optional<BeanPropertyDefinition>> finder) {
			super(declared.getPropertyName(), declared.getScope(), declared.getGeneratorType(),
					declared.getAlwaysAsId(), declared.getResolverType());
			this.declared = declared;
			this.finder = finder;
		}

		@Override
		public PropertyName getPropertyName() {
			PropertyName name = this.declared.getPropertyName();
			return this.finder.apply(name.getSimpleName()).map(BeanPropertyDefinition::getFullName).orElse(name);
		}

		@Override
		public ObjectIdInfo withAlwaysAsId(boolean always) {
			return new PropertyId(this.declared.withAlwaysAsId(always), this.finder);
		}

	}

	private static final class Included extends JsonIncludeProperties.Value {

		private static final long serialVersionUID = 1L;

		Included(Set<String> names) {
			super(names);
		}

	}

}
