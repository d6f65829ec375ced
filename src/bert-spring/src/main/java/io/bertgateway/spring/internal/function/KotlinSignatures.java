package io.bertgateway.spring.internal.function;

import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.Objects;

import kotlin.reflect.KClass;
import kotlin.reflect.KFunction;
import kotlin.reflect.KParameter;
import kotlin.reflect.KType;
import kotlin.reflect.jvm.ReflectJvmMapping;
import org.jspecify.annotations.Nullable;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.KotlinDetector;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * What a Kotlin function declares and its JVM method does not show. Any method may be
 * asked about, also without Kotlin on the class path.
 */
public final class KotlinSignatures {

	private static final boolean COROUTINES = ClassUtils.isPresent("kotlinx.coroutines.reactor.MonoKt",
			KotlinSignatures.class.getClassLoader());

	private KotlinSignatures() {
	}

	/** Tells whether Kotlin's reflection is there and knows the method. */
	public static boolean isReflected(@Nullable Method method) {
		return method != null && KotlinDetector.isKotlinReflectPresent()
				&& KotlinDetector.isKotlinType(method.getDeclaringClass()) && Reflection.knows(method);
	}

	/** Tells whether the bridge between coroutines and Reactor is there. */
	public static boolean hasCoroutines() {
		return COROUTINES;
	}

	/**
	 * Returns a method's name without the suffix that the compiler gives one that is
	 * internal or has value classes.
	 */
	static String sourceName(Method method) {
		return isReflected(method) ? Reflection.sourceName(method) : method.getName();
	}

	public static boolean hasDefault(MethodParameter parameter) {
		return isReflected(parameter.getMethod()) && Reflection.of(parameter).isOptional();
	}

	public static boolean refusesNull(MethodParameter parameter) {
		return isReflected(parameter.getMethod()) && !Reflection.acceptsNull(parameter);
	}

	public static boolean isContinuation(MethodParameter parameter) {
		return parameter.getParameterType().getName().equals("kotlin.coroutines.Continuation");
	}

	public static boolean isFlow(Class<?> type) {
		return JavaTypes.isA(type, "kotlinx.coroutines.flow.Flow");
	}

	public static boolean isUnit(Class<?> type) {
		return type.getName().equals("kotlin.Unit");
	}

	/** Returns what a suspending function gives to its continuation. */
	public static ResolvableType suspendedResult(Method method, Class<?> owner) {
		Type continuation = method.getGenericParameterTypes()[method.getParameterCount() - 1];
		Type result = ((ParameterizedType) continuation).getActualTypeArguments()[0];
		if (result instanceof WildcardType wildcard && wildcard.getLowerBounds().length > 0) {
			result = wildcard.getLowerBounds()[0];
		}
		return ResolvableType.forType(GenericTypeResolver.resolveType(result, owner));
	}

	/** Returns the method that gives the content of a value class, if this is one. */
	public static @Nullable Method unboxerOf(Class<?> type) {
		return KotlinDetector.isKotlinType(type) ? ClassUtils.getMethodIfAvailable(type, "unbox-impl") : null;
	}

	private static final class Reflection {

		static boolean knows(Method method) {
			return ReflectJvmMapping.getKotlinFunction(method) != null;
		}

		static String sourceName(Method method) {
			String name = functionOf(method).getName();
			String compiled = method.getName();
			// Any other difference is the author's own @JvmName.
			return (compiled.startsWith(name + "$") || compiled.startsWith(name + "-")) ? name : compiled;
		}

		static boolean acceptsNull(MethodParameter parameter) {
			KType type = (parameter.getParameterIndex() < 0) ? functionOf(parameter.getMethod()).getReturnType()
					: of(parameter).getType();
			// A type variable may stand for a nullable type.
			return type.isMarkedNullable() || !(type.getClassifier() instanceof KClass);
		}

		// The first of Kotlin's parameters is the instance.
		static KParameter of(MethodParameter parameter) {
			return functionOf(parameter.getMethod()).getParameters().get(parameter.getParameterIndex() + 1);
		}

		private static KFunction<?> functionOf(@Nullable Method method) {
			return Objects.requireNonNull(ReflectJvmMapping.getKotlinFunction(Objects.requireNonNull(method)));
		}

	}

}
