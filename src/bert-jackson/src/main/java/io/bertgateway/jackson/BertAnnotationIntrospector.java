package io.bertgateway.jackson;

import java.lang.reflect.Executable;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonFormat.Value;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.introspect.JacksonAnnotationIntrospector;

/**
 * Adds our annotations to Jackson's, and lets each property go by its Java name as well
 * as by its snake-case one.
 */
final class BertAnnotationIntrospector extends JacksonAnnotationIntrospector {

	private static final long serialVersionUID = 1L;

	@Override
	public @Nullable Value findFormat(MapperConfig<?> config, Annotated annotated) {
		return ClassForm.isTuple(annotated) ? JsonFormat.Value.forShape(JsonFormat.Shape.ARRAY)
				: super.findFormat(config, annotated);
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
		String javaName = javaName(member);
		if (javaName == null || javaName.equals(Names.snakeCase(javaName))
				|| (explicit != null && explicit.hasSimpleName())) {
			return declared;
		}
		List<PropertyName> aliases = new ArrayList<>((declared != null) ? declared : List.of());
		aliases.add(PropertyName.construct(javaName));
		return aliases;
	}

	private static @Nullable String javaName(Annotated member) {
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
			return declared.isNamePresent() ? declared.getName() : null;
		}
		if (member instanceof AnnotatedMethod) {
			return Names.ofSetter(member.getName());
		}
		return (member instanceof AnnotatedField) ? member.getName() : null;
	}

	// A property that a class hides from JSON by name must stay hidden in both spellings.
	@Override
	public JsonIgnoreProperties.Value findPropertyIgnoralByName(MapperConfig<?> config, Annotated annotated) {
		JsonIgnoreProperties.Value ignored = super.findPropertyIgnoralByName(config, annotated);
		return ignored.getIgnored().isEmpty() ? ignored : ignored.withIgnored(Names.spellings(ignored.getIgnored()));
	}

	@Override
	public JsonIncludeProperties.Value findPropertyInclusionByName(MapperConfig<?> config, Annotated annotated) {
		JsonIncludeProperties.Value included = super.findPropertyInclusionByName(config, annotated);
		return (included.getIncluded() != null) ? new Included(Names.spellings(included.getIncluded())) : included;
	}

	private static final class Included extends JsonIncludeProperties.Value {

		private static final long serialVersionUID = 1L;

		Included(Set<String> names) {
			super(names);
		}

	}

}
