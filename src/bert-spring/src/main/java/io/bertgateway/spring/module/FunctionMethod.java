package io.bertgateway.spring.module;

import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonView;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.KotlinDetector;
import org.springframework.core.MethodParameter;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedMethod;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.internal.function.KotlinSignatures;

/** A method of a bean, with the annotations of the methods that it overrides. */
final class FunctionMethod extends AnnotatedMethod {

	private final Object bean;

	private final Class<?> beanType;

	private final Method exposed;

	/**
	 * Creates one.
	 * @param beanType the class that the module was written as
	 * @param method a method of that class, or of an interface that the bean's proxy has
	 */
	FunctionMethod(Object bean, Class<?> beanType, Method method) {
		super(implementation(method, beanType));
		this.bean = bean;
		this.beanType = beanType;
		this.exposed = method;
	}

	// Guards may be written on the class behind an interface.
	private static Method implementation(Method method, Class<?> beanType) {
		Method specific = beanType.isSynthetic() ? method : AopUtils.getMostSpecificMethod(method, beanType);
		return specific.trySetAccessible() ? specific : method;
	}

	static String describe(Method method) {
		return method.getDeclaringClass().getSimpleName() + "." + method.getName()
				+ Arrays.stream(method.getParameterTypes())
					.map(Class::getSimpleName)
					.collect(Collectors.joining(", ", "(", ")"));
	}

	/**
	 * A method that a proxy cannot override would run on the proxy, without its advice.
	 */
	static Method invocable(Object bean, Method method) {
		int modifiers = method.getModifiers();
		if (Modifier.isStatic(modifiers) || Modifier.isPrivate(modifiers)
				|| (AopUtils.isCglibProxy(bean) && Modifier.isFinal(modifiers))) {
			throw new BertConfigurationException(
					describe(method) + " is " + Modifier.toString(modifiers) + ", so Spring cannot advise it",
					"Make it an instance method that is neither private nor final");
		}
		try {
			Method invocable = AopUtils.selectInvocableMethod(method, bean.getClass());
			ReflectionUtils.makeAccessible(invocable);
			return invocable;
		}
		catch (IllegalStateException ex) {
			throw new BertConfigurationException(describe(method) + " is hidden by its bean's interface proxy",
					"Declare it in one of the interfaces, or proxy the class", ex);
		}
	}

	Method invocable() {
		return invocable(this.bean, this.exposed);
	}

	Object bean() {
		return this.bean;
	}

	@Override
	protected Class<?> getContainingClass() {
		return this.beanType;
	}

	/** Returns what the method gives. For a suspending one that is a Mono or a Flux. */
	ResolvableType resultType() {
		if (!KotlinDetector.isSuspendingFunction(getMethod())) {
			return ResolvableType.forMethodReturnType(getMethod(), this.beanType);
		}
		ResolvableType result = KotlinSignatures.suspendedResult(getMethod(), this.beanType);
		ReactiveAdapter adapter = ReactiveAdapterRegistry.getSharedInstance().getAdapter(result.toClass());
		return (adapter == null) ? ResolvableType.forClassWithGenerics(Mono.class, result)
				: ResolvableType.forClassWithGenerics(adapter.isMultiValue() ? Flux.class : Mono.class,
						result.as(adapter.getReactiveType()).getGeneric());
	}

	/** Returns the method, and those that it may override. */
	Stream<Method> withOverridden() {
		Method own = getMethod();
		Set<Class<?>> types = new LinkedHashSet<>();
		addWithParents(own.getDeclaringClass(), types);
		addWithParents(this.beanType, types);
		return types.stream()
			.flatMap((type) -> Arrays.stream(type.getDeclaredMethods()))
			.filter((method) -> method.getName().equals(own.getName())
					&& method.getParameterCount() == own.getParameterCount())
			.filter((method) -> IntStream.range(0, own.getParameterCount())
				.allMatch((i) -> method.getParameterTypes()[i].isAssignableFrom(own.getParameterTypes()[i])));
	}

	private static void addWithParents(@Nullable Class<?> type, Set<Class<?>> types) {
		if (type != null && types.add(type)) {
			addWithParents(type.getSuperclass(), types);
			Arrays.stream(type.getInterfaces()).forEach((parent) -> addWithParents(parent, types));
		}
	}

	/** Returns the view that a parameter or the result is bound with. */
	@Nullable Class<?> viewOf(MethodParameter place) {
		MergedAnnotation<JsonView> view;
		if (place.getParameterIndex() >= 0) {
			view = MergedAnnotations.from(place.getParameterAnnotations()).get(JsonView.class);
		}
		else {
			view = MergedAnnotations.from(getMethod(), MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
				.get(JsonView.class);
		}
		if (!view.isPresent()) {
			return null;
		}
		Class<?>[] views = view.getClassArray(MergedAnnotation.VALUE);
		if (views.length != 1) {
			throw new BertConfigurationException(this + " has a @JsonView with " + views.length + " views",
					"Name one, which may extend several");
		}
		return views[0];
	}

	static boolean isNullable(MethodParameter place) {
		Method method = Objects.requireNonNull(place.getMethod());
		if (KotlinSignatures.isReflected(method)) {
			return !KotlinSignatures.refusesNull(place);
		}
		boolean result = place.getParameterIndex() < 0;
		AnnotatedType type = result ? method.getAnnotatedReturnType() : place.getParameter().getAnnotatedType();
		return Stream.of(type.getAnnotations(), result ? method.getAnnotations() : place.getParameterAnnotations())
			.flatMap(Arrays::stream)
			.anyMatch((annotation) -> annotation.annotationType().getSimpleName().equals("Nullable"));
	}

	@Override
	public String toString() {
		return describe(getMethod());
	}

}
