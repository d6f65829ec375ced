package io.bertgateway.spring.internal.function;

import java.util.Arrays;

import org.springframework.core.ResolvableType;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.type.TypeFactory;

/** Hands Jackson the type variables that Spring has resolved. */
public final class JavaTypes {

	/** A bound such as {@code T extends Comparable<T>} never ends. */
	private static final int MAX_DEPTH = 6;

	private JavaTypes() {
	}

	public static JavaType of(ResolvableType type, TypeFactory types) {
		return of(type, types, 0);
	}

	private static JavaType of(ResolvableType type, TypeFactory types, int depth) {
		if (type.isArray() && !type.getComponentType().toClass().isPrimitive()) {
			return types.constructArrayType(of(type.getComponentType(), types, depth));
		}
		if (!type.hasGenerics() || depth == MAX_DEPTH) {
			return types.constructType(type.toClass());
		}
		return types.constructParametricType(type.toClass(),
				Arrays.stream(type.getGenerics())
					.map((generic) -> of(generic, types, depth + 1))
					.toArray(JavaType[]::new));
	}

	/** Tells whether a class is of a type whose library may be absent. */
	public static boolean isA(Class<?> type, String typeName) {
		for (Class<?> parent = type; parent != null; parent = parent.getSuperclass()) {
			if (parent.getName().equals(typeName)
					|| Arrays.stream(parent.getInterfaces()).anyMatch((other) -> isA(other, typeName))) {
				return true;
			}
		}
		return false;
	}

}
