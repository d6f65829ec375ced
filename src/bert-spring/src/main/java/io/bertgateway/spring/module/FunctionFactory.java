package io.bertgateway.spring.module;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.stream.Collectors;

import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

import io.bertgateway.jackson.BertMapper;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.internal.security.MethodSecurity;

/** Inspects a method once, and makes the function that calls it. */
final class FunctionFactory {

	private static final boolean VALIDATION = ClassUtils.isPresent("jakarta.validation.Validator",
			FunctionFactory.class.getClassLoader());

	private final ApplicationContext context;

	private final BertMapper mapper;

	private final MethodSecurity security;

	private @Nullable ArgumentValidation validation;

	FunctionFactory(ApplicationContext context, BertMapper mapper) {
		this.context = context;
		this.mapper = mapper;
		this.security = new MethodSecurity(context);
	}

	BeanFunction create(Object bean, Method method, String name, boolean blocking) {
		Class<?> type = AopUtils.getTargetClass(bean);
		Parameters parameters = new Parameters(method, type, this.mapper);
		Results results = new Results(method, type, this.mapper);
		if (parameters.readsInputStream() && !blocking) {
			throw new BertConfigurationException(describe(method) + " reads an InputStream on the event loop",
					"Remove blocking = false, or take a Flux<DataBuffer>");
		}
		return new BeanFunction(name, method, parameters, results,
				this.security.invokerFor(bean, method, invocable(bean, method)), validatorOf(bean, method),
				parameters.readsInputStream() || (blocking && !results.isAsynchronous()));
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

	private BeanFunction.@Nullable Check validatorOf(Object bean, Method method) {
		if (!VALIDATION) {
			return null;
		}
		if (this.validation == null) {
			this.validation = new ArgumentValidation(this.context);
		}
		return this.validation.checkFor(bean, method);
	}

}
