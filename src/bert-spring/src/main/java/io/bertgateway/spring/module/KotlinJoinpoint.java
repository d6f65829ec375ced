package io.bertgateway.spring.module;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;

import kotlin.reflect.KClass;
import kotlin.reflect.KFunction;
import kotlin.reflect.KParameter;
import kotlin.reflect.KType;
import kotlin.reflect.full.KClasses;
import kotlin.reflect.jvm.KCallablesJvm;
import kotlin.reflect.jvm.ReflectJvmMapping;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

import io.bertgateway.spring.internal.function.KotlinSignatures;
import io.bertgateway.spring.internal.security.MethodSecurity;

/**
 * Calls a Kotlin function that suspends, returns a flow, or fills in defaults. Spring's
 * {@code CoroutinesUtils} would take an explicit null for an argument that is left out.
 */
final class KotlinJoinpoint implements MethodSecurity.Joinpoint {

	private final Method method;

	private final KFunction<?> function;

	private final IntPredicate omitted;

	private final @Nullable Coroutines coroutines;

	KotlinJoinpoint(FunctionMethod method, IntPredicate omitted, SecurityHolders holders) {
		this.method = method.invocable();
		this.function = Objects.requireNonNull(ReflectJvmMapping.getKotlinFunction(this.method));
		KCallablesJvm.setAccessible(this.function, true);
		this.omitted = omitted;
		this.coroutines = KotlinSignatures.hasCoroutines() ? new Coroutines(method, holders) : null;
	}

	@Override
	public @Nullable Object invoke(Object target, @Nullable Object[] arguments) throws Throwable {
		try {
			Map<KParameter, @Nullable Object> given = new HashMap<>();
			List<KParameter> parameters = this.function.getParameters();
			given.put(parameters.get(0), target);
			for (int i = 1; i < parameters.size(); i++) {
				if (!this.omitted.test(i - 1)) {
					given.put(parameters.get(i), boxed(parameters.get(i).getType(), arguments[i - 1]));
				}
			}
			if (this.coroutines != null && this.function.isSuspend()) {
				return this.coroutines.start(this.function, given);
			}
			Object result = this.function.callBy(given);
			if (result != null && !this.method.getReturnType().isInstance(result)) {
				return unboxed(result);
			}
			return (this.coroutines != null) ? this.coroutines.withCaller(result) : result;
		}
		catch (InvocationTargetException ex) {
			throw ex.getTargetException();
		}
	}

	/** The JVM's method has the content of a value class, and reflection its instance. */
	private static @Nullable Object boxed(KType type, @Nullable Object value) throws InvocationTargetException {
		if (!(type.getClassifier() instanceof KClass<?> declared) || !declared.isValue() || declared.isInstance(value)
				|| (value == null && type.isMarkedNullable())) {
			return value;
		}
		KFunction<?> constructor = Objects.requireNonNull(KClasses.getPrimaryConstructor(declared));
		KCallablesJvm.setAccessible(constructor, true);
		return constructor.call(new Object[] { boxed(constructor.getParameters().get(0).getType(), value) });
	}

	private static @Nullable Object unboxed(Object value) {
		Method unboxer = KotlinSignatures.unboxerOf(value.getClass());
		if (unboxer == null) {
			return value;
		}
		ReflectionUtils.makeAccessible(unboxer);
		return ReflectionUtils.invokeMethod(unboxer, value);
	}

}
