package io.bertgateway.spring.internal.security;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;

import org.apache.commons.logging.Log;
import org.jspecify.annotations.Nullable;
import org.springframework.context.support.MessageSourceAccessor;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Reads what Spring Security has no getters for. Fields are found by their types, which
 * outlast their names.
 */
final class Internals {

	private static final int MAX_DEPTH = 8;

	private Internals() {
	}

	static boolean isPresent(String className) {
		return ClassUtils.isPresent(className, Internals.class.getClassLoader());
	}

	/** Tells whether an object's class, or one above it, has a name that starts so. */
	static boolean descendsFrom(@Nullable Object object, String prefix) {
		for (Class<?> type = (object != null) ? object.getClass() : null; type != null; type = type.getSuperclass()) {
			if (type.getName().startsWith(prefix)) {
				return true;
			}
		}
		return false;
	}

	static boolean isSprings(@Nullable Object object) {
		return object != null && object.getClass().getName().startsWith("org.springframework.");
	}

	/** Returns the value of the first field that is declared with a type. */
	static <T> @Nullable T field(@Nullable Object owner, Class<T> type) {
		if (owner != null) {
			for (Field field : fieldsOf(owner)) {
				if (field.getType() == type && field.trySetAccessible()) {
					return type.cast(ReflectionUtils.getField(field, owner));
				}
			}
		}
		return null;
	}

	/** Tells whether an object holds another in a field of its own. */
	static boolean holds(Object owner, Object value) {
		return fieldsOf(owner).stream()
			.anyMatch((field) -> field.trySetAccessible() && value.equals(ReflectionUtils.getField(field, owner)));
	}

	/**
	 * Tells whether two objects are made of the same parts, as those are that two chains
	 * build from one recipe. In doubt they are not.
	 */
	static boolean areAlike(@Nullable Object one, @Nullable Object other) {
		return areAlike(one, other, MAX_DEPTH);
	}

	private static boolean areAlike(@Nullable Object one, @Nullable Object other, int depth) {
		if (one == null || other == null) {
			return one == null && other == null;
		}
		if (one.equals(other) || one instanceof Log || one instanceof MessageSourceAccessor) {
			return true;
		}
		if (depth == 0 || one.getClass() != other.getClass()) {
			return false;
		}
		if (one instanceof Collection<?> ones && other instanceof Collection<?> others) {
			Iterator<?> counterparts = others.iterator();
			return ones.size() == others.size()
					&& ones.stream().allMatch((element) -> areAlike(element, counterparts.next(), depth - 1));
		}
		return !one.getClass().isArray() && fieldsOf(one).stream()
			.allMatch((field) -> field.trySetAccessible() && areAlike(ReflectionUtils.getField(field, one),
					ReflectionUtils.getField(field, other), depth - 1));
	}

	private static List<Field> fieldsOf(Object owner) {
		List<Field> fields = new ArrayList<>();
		ReflectionUtils.doWithFields(owner.getClass(), fields::add,
				(field) -> !Modifier.isStatic(field.getModifiers()));
		return fields;
	}

}
