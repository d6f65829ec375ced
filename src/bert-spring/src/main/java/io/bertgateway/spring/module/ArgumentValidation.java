package io.bertgateway.spring.module;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.function.Supplier;

import jakarta.validation.ConstraintViolation;
import jakarta.validation.ElementKind;
import jakarta.validation.NoProviderFoundException;
import jakarta.validation.Path;
import jakarta.validation.Valid;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.AnnotatedMethod;
import org.springframework.util.function.SingletonSupplier;

import io.bertgateway.spring.BertConfigurationException;

/** Bean Validation of arguments. This class is loaded only if its API is there. */
final class ArgumentValidation {

	private static final int MAX_MESSAGE_LENGTH = 500;

	private final Supplier<Validator> validator;

	ArgumentValidation(ApplicationContext context) {
		this.validator = SingletonSupplier.of(() -> context.getBeanProvider(Validator.class)
			.getIfUnique(() -> Validation.buildDefaultValidatorFactory().getValidator()));
	}

	BeanFunction.@Nullable Check checkFor(Object bean, Method method) {
		if (!hasConstraints(method)) {
			return null;
		}
		Validator validator;
		try {
			validator = this.validator.get();
		}
		catch (NoProviderFoundException ex) {
			throw new BertConfigurationException(
					FunctionFactory.describe(method) + " has constraints, but nothing validates them",
					"Add spring-boot-starter-validation", ex);
		}
		Object target = Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(bean), bean);
		return (arguments) -> validator.forExecutables()
			.validateParameters(target, method, arguments)
			.stream()
			.map(ArgumentValidation::describe)
			.min(Comparator.comparing(BeanFunction.Violation::parameter).thenComparing(BeanFunction.Violation::message))
			.orElse(null);
	}

	private static boolean hasConstraints(Method method) {
		return isConstrained(method)
				|| Arrays.stream(new AnnotatedMethod(method).getMethodParameters())
					.flatMap((parameter) -> Arrays.stream(parameter.getParameterAnnotations()))
					.anyMatch(ArgumentValidation::isConstraint)
				|| Arrays.stream(method.getAnnotatedParameterTypes()).anyMatch(ArgumentValidation::isConstrained);
	}

	private static boolean isConstrained(AnnotatedElement element) {
		return Arrays.stream(element.getAnnotations()).anyMatch(ArgumentValidation::isConstraint)
				|| (element instanceof AnnotatedParameterizedType generic
						&& Arrays.stream(generic.getAnnotatedActualTypeArguments())
							.anyMatch(ArgumentValidation::isConstrained));
	}

	private static boolean isConstraint(Annotation annotation) {
		Class<?> type = annotation.annotationType();
		return type == Valid.class || type.isAnnotationPresent(jakarta.validation.Constraint.class)
				|| type.getName().startsWith("jakarta.validation.constraints.");
	}

	private static BeanFunction.Violation describe(ConstraintViolation<?> violation) {
		int parameter = -1;
		StringBuilder path = new StringBuilder();
		for (Path.Node node : violation.getPropertyPath()) {
			if (node.getKind() == ElementKind.PARAMETER) {
				parameter = node.as(Path.ParameterNode.class).getParameterIndex();
			}
			if (node.getIndex() != null) {
				path.append('[').append(node.getIndex()).append(']');
			}
			if (node.getKind() == ElementKind.PROPERTY) {
				path.append(path.isEmpty() ? "" : ".").append(WireNames.of(node.getName()));
			}
		}
		String message = (path.isEmpty() ? "" : path + " ") + violation.getMessage();
		return new BeanFunction.Violation(parameter,
				message.substring(0, Math.min(message.length(), MAX_MESSAGE_LENGTH)));
	}

}
