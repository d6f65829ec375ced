package io.bertgateway.spring.internal.schema;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.Nullness;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedParameter;

import io.bertgateway.jackson.BertProperty;
import io.bertgateway.spring.internal.function.WireValue;

/**
 * Where a type is mentioned, with what the annotations there add to it.
 *
 * @param annotations those of the declaration and of the type's use
 * @param uses the type as it is spelled, on a field and its accessor for example
 * @param nullable whether it is declared as nullable
 * @param property the property that this is, or is an element of
 */
record Place(List<Annotation> annotations, List<AnnotatedType> uses, boolean nullable,
		@Nullable BertProperty property) {

	static final Place NOWHERE = new Place(List.of(), List.of(), false, null);

	static Place of(WireValue value) {
		MethodParameter source = value.source();
		if (source.getParameterIndex() >= 0) {
			return new Place(List.of(source.getParameterAnnotations()),
					List.of(source.getParameter().getAnnotatedType()), value.nullable(), null);
		}
		Method method = Objects.requireNonNull(source.getMethod());
		Place declared = new Place(List.of(method.getAnnotations()), List.of(method.getAnnotatedReturnType()),
				value.nullable(), null);
		ResolvableType returned = ResolvableType.forMethodParameter(source);
		boolean wrapped = !returned.toClass().isAssignableFrom(value.type().getRawClass())
				&& returned.getGenerics().length == 1;
		return wrapped ? declared.argument(0, 1) : declared;
	}

	static Place of(BertProperty property) {
		AnnotatedMember member = property.member();
		List<Annotation> annotations = new ArrayList<>(member.annotations().toList());
		List<AnnotatedType> uses = new ArrayList<>();
		List<Nullness> nullness = new ArrayList<>();
		if (member.getMember() instanceof Executable executable) {
			if (executable instanceof Method getter && getter.getParameterCount() == 0) {
				uses.add(getter.getAnnotatedReturnType());
				nullness.add(Nullness.forMethodReturnType(getter));
			}
			else {
				Parameter parameter = executable.getParameters()[(member instanceof AnnotatedParameter creator)
						? creator.getIndex() : 0];
				uses.add(parameter.getAnnotatedType());
				nullness.add(Nullness.forParameter(parameter));
			}
		}
		Field field = (member.getMember() instanceof Field own) ? own
				: ReflectionUtils.findField(member.getDeclaringClass(), property.javaName());
		if (field != null) {
			annotations.addAll(List.of(field.getAnnotations()));
			uses.add(field.getAnnotatedType());
			nullness.add(Nullness.forField(field));
		}
		return new Place(annotations, uses, nullness.contains(Nullness.NULLABLE), property);
	}

	/** Returns the place of an array's elements, or of one of so many type arguments. */
	Place argument(int index, int count) {
		List<AnnotatedType> inner = new ArrayList<>();
		for (AnnotatedType use : this.uses) {
			if (use instanceof AnnotatedParameterizedType generic
					&& generic.getAnnotatedActualTypeArguments().length == count) {
				inner.add(generic.getAnnotatedActualTypeArguments()[index]);
			}
			else if (use instanceof AnnotatedArrayType array) {
				inner.add(array.getAnnotatedGenericComponentType());
			}
		}
		// Java puts an annotation that stands before an array on its elements as well.
		boolean ofArray = this.uses.stream().anyMatch(AnnotatedArrayType.class::isInstance);
		List<Annotation> found = inner.stream()
			.flatMap((use) -> Arrays.stream(use.getAnnotations()))
			.filter((annotation) -> !ofArray || !this.annotations.contains(annotation))
			.toList();
		return new Place(found, inner,
				found.stream().anyMatch((annotation) -> annotation.annotationType().getSimpleName().equals("Nullable")),
				this.property);
	}

	@Nullable AnnotatedMember member() {
		return (this.property != null) ? this.property.member() : null;
	}

}
