package io.bertgateway.spring.module;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ReflectionUtils;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.ExceptionMapper;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.annotation.BertExceptionHandler;

/**
 * The {@link BertExceptionHandler} methods: a module's own first, then the advice beans'.
 * In each bean the exception comes before its causes, as for controllers.
 */
final class ExceptionHandlers implements ExceptionMapper {

	/** A chain of causes may be a ring. */
	private static final int MAX_CAUSES = 32;

	private final Map<String, List<Map<Class<?>, Handler>>> ofModules = new HashMap<>();

	private final List<Map<Class<?>, Handler>> shared = new ArrayList<>();

	/** Adds the handlers of a bean, for one module or for all. */
	void add(@Nullable String module, Object bean) {
		Map<Class<?>, Handler> handlers = new HashMap<>();
		MethodIntrospector
			.selectMethods(AopUtils.getTargetClass(bean),
					(MethodIntrospector.MetadataLookup<BertExceptionHandler>) (method) -> AnnotatedElementUtils
						.findMergedAnnotation(method, BertExceptionHandler.class))
			.forEach((method, annotation) -> {
				for (Class<?> type : handledBy(method, annotation)) {
					// Past the proxy, whose security rules are meant for callers.
					Object target = Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(bean), bean);
					if (handlers.put(type, new Handler(target, FunctionMethod.invocable(target, method))) != null) {
						throw new BertConfigurationException(
								method.getDeclaringClass().getName() + " has two handlers for " + type.getName(),
								"Keep one of them");
					}
				}
			});
		((module != null) ? this.ofModules.computeIfAbsent(module, (absent) -> new ArrayList<>()) : this.shared)
			.add(handlers);
	}

	private static List<Class<?>> handledBy(Method method, BertExceptionHandler annotation) {
		List<Class<?>> taken = Arrays.stream(method.getParameterTypes())
			.filter((type) -> type != BertCall.class)
			.toList();
		List<Class<?>> handled = (annotation.value().length > 0) ? List.of(annotation.value()) : taken;
		if (method.getReturnType() != BertError.class || handled.isEmpty() || taken.size() > 1
				|| !handled.stream()
					.allMatch((type) -> Throwable.class.isAssignableFrom(type)
							&& (taken.isEmpty() || taken.get(0).isAssignableFrom(type)))) {
			throw new BertConfigurationException(FunctionMethod.describe(method) + " is not an exception handler",
					"Take the exception and optionally a BertCall, and return a BertError");
		}
		return handled;
	}

	@Override
	public @Nullable BertError map(Throwable exception, BertCall call) {
		List<Map<Class<?>, Handler>> beans = new ArrayList<>(this.ofModules.getOrDefault(call.module(), List.of()));
		beans.addAll(this.shared);
		List<Throwable> causes = withCauses(exception);
		for (Map<Class<?>, Handler> handlers : beans) {
			for (Throwable cause : causes) {
				for (Class<?> type = cause.getClass(); type != null; type = type.getSuperclass()) {
					Handler handler = handlers.get(type);
					BertError error = (handler != null) ? handler.handle(cause, call) : null;
					if (error != null) {
						return error;
					}
				}
			}
		}
		return null;
	}

	static List<Throwable> withCauses(Throwable exception) {
		return Stream.iterate(exception, Objects::nonNull, Throwable::getCause).limit(MAX_CAUSES).toList();
	}

	private record Handler(Object bean, Method method) {

		@Nullable BertError handle(Throwable exception, BertCall call) {
			Object[] arguments = Arrays.stream(this.method.getParameterTypes())
				.map((type) -> (type == BertCall.class) ? call : exception)
				.toArray();
			return (BertError) ReflectionUtils.invokeMethod(this.method, this.bean, arguments);
		}

	}

}
