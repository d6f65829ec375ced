package io.bertgateway.spring.internal.schema;

import java.lang.annotation.Annotation;
import java.lang.reflect.Array;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;

import io.bertgateway.rpc.internal.schema.SchemaNode;

/** Describes the constraints of Bean Validation, which need not be on the class path. */
final class Constraints {

	private static final Set<String> REFUSING_NULL = Set.of("NotNull", "NotBlank", "NotEmpty");

	private static final Set<String> NO_PART_OF_THE_RULE = Set.of("message", "groups", "payload");

	private Constraints() {
	}

	/** Adds to a type the constraints among some annotations. */
	static SchemaNode addTo(SchemaNode type, List<Annotation> annotations) {
		List<SchemaNode> constraints = MergedAnnotations.from(annotations.toArray(Annotation[]::new))
			.stream()
			.filter(Constraints::alwaysApplies)
			.<Annotation>map(MergedAnnotation::synthesize)
			.distinct()
			.sorted(Comparator.comparing((constraint) -> constraint.annotationType().getSimpleName()))
			.map(Constraints::describe)
			.toList();
		if (constraints.isEmpty()) {
			return type;
		}
		boolean refusesNull = constraints.stream()
			.anyMatch((constraint) -> REFUSING_NULL.contains(constraint.get("name")));
		return (refusesNull ? type.withFlag("nullable", false) : type).with("constraints", constraints);
	}

	private static boolean alwaysApplies(MergedAnnotation<Annotation> annotation) {
		if (Stream.of(annotation.getType().getAnnotations())
			.noneMatch((meta) -> meta.annotationType().getName().equals("jakarta.validation.Constraint"))) {
			return false;
		}
		Class<?>[] groups = annotation.getValue("groups", Class[].class).orElse(new Class<?>[0]);
		return groups.length == 0
				|| Stream.of(groups).anyMatch((group) -> group.getName().equals("jakarta.validation.groups.Default"));
	}

	private static SchemaNode describe(Annotation constraint) {
		MergedAnnotation<Annotation> merged = MergedAnnotation.from(constraint);
		SchemaNode attributes = SchemaNode.EMPTY;
		for (Map.Entry<String, Object> entry : new TreeMap<>(AnnotationUtils.getAnnotationAttributes(constraint))
			.entrySet()) {
			if (!NO_PART_OF_THE_RULE.contains(entry.getKey()) && merged.hasNonDefaultValue(entry.getKey())) {
				attributes = attributes.with(entry.getKey(), plain(entry.getValue()));
			}
		}
		return SchemaNode.EMPTY.with("name", constraint.annotationType().getSimpleName())
			.with("attributes", attributes);
	}

	private static Object plain(Object value) {
		if (value.getClass().isArray()) {
			return IntStream.range(0, Array.getLength(value)).mapToObj((i) -> plain(Array.get(value, i))).toList();
		}
		return (value instanceof Class<?> type) ? type.getSimpleName() : value;
	}

}
