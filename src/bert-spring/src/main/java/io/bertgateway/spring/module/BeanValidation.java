package io.bertgateway.spring.module;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

import jakarta.validation.Constraint;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.NoProviderFoundException;
import jakarta.validation.Valid;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import jakarta.validation.metadata.MethodDescriptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.validation.annotation.Validated;
import org.springframework.validation.annotation.ValidationAnnotationUtils;

import io.bertgateway.spring.BertConfigurationException;

/** Bean Validation as controllers have it. This class is loaded only with its API. */
final class BeanValidation {

	private final Supplier<Validator> validator;

	private final ViolationText text;

	BeanValidation(ApplicationContext context, PropertyNames names) {
		this.validator = SingletonSupplier.of(() -> context.getBeanProvider(Validator.class)
			.getIfUnique(() -> Validation.buildDefaultValidatorFactory().getValidator()));
		this.text = new ViolationText(names);
	}

	/**
	 * Returns a method's checks, if it has any.
	 * @param deferred whether it returns a holder, whose value no constraint can reach
	 */
	@Nullable MethodChecks checksFor(FunctionMethod method, boolean deferred) {
		Validated validated = Optional.ofNullable(method.getMethodAnnotation(Validated.class))
			.orElseGet(() -> AnnotatedElementUtils.findMergedAnnotation(method.getContainingClass(), Validated.class));
		Class<?>[] groups = (validated != null) ? validated.value() : new Class<?>[0];
		List<Cascade> cascades = cascadesOf(method, groups.length == 0);
		boolean onMethod = method.withOverridden().anyMatch(BeanValidation::isConstrained);
		boolean onResult = onMethod
				|| method.withOverridden().map(Method::getAnnotatedReturnType).anyMatch(BeanValidation::isConstrained);
		boolean onParameters = onMethod || method.withOverridden()
			.flatMap((declared) -> Stream.<AnnotatedElement>concat(Arrays.stream(declared.getParameters()),
					Arrays.stream(declared.getAnnotatedParameterTypes())))
			.anyMatch(BeanValidation::isConstrained);
		if (deferred && onResult && (!onMethod || constrainsResult(method))) {
			FunctionWarnings
				.warn(method + " has constraints on its result, which are not checked on a value that comes later");
		}
		if (!onParameters && cascades.isEmpty() && (deferred || !onResult)) {
			return null;
		}
		Object target = Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(method.bean()), method.bean());
		Validator validator = validatorFor(method);
		// A mock or a proxy has only the interface's methods.
		Method checked = method.getMethod().getDeclaringClass().isInstance(target) ? method.getMethod()
				: method.invocable();
		return new Checks(validator, target, checked, method, groups, onParameters, cascades, onResult && !deferred,
				this.text);
	}

	// A constraint on a method may also be about its parameters together.
	private boolean constrainsResult(FunctionMethod method) {
		MethodDescriptor constraints = validatorFor(method).getConstraintsForClass(method.getContainingClass())
			.getConstraintsForMethod(method.getMethod().getName(), method.getMethod().getParameterTypes());
		return constraints != null && constraints.hasConstrainedReturnValue();
	}

	private Validator validatorFor(FunctionMethod method) {
		try {
			return this.validator.get();
		}
		catch (NoProviderFoundException ex) {
			throw new BertConfigurationException(method + " has constraints, but nothing validates them",
					"Add spring-boot-starter-validation", ex);
		}
	}

	/**
	 * Finds the parameters that Spring validates on their own.
	 * @param defaultGroup whether validating the method covers {@code @Valid} already
	 */
	private static List<Cascade> cascadesOf(FunctionMethod method, boolean defaultGroup) {
		List<Cascade> cascades = new ArrayList<>();
		for (MethodParameter parameter : method.getMethodParameters()) {
			for (Annotation annotation : parameter.getParameterAnnotations()) {
				boolean covered = (annotation instanceof Valid) ? defaultGroup : isConstraint(annotation);
				Object[] hints = covered ? null : ValidationAnnotationUtils.determineValidationHints(annotation);
				if (hints != null) {
					cascades.add(new Cascade(parameter.getParameterIndex(),
							Arrays.stream(hints).filter(Class.class::isInstance).toArray(Class<?>[]::new)));
				}
			}
		}
		return cascades;
	}

	private static boolean isConstrained(AnnotatedElement element) {
		return Arrays.stream(element.getAnnotations()).anyMatch(BeanValidation::isConstraint)
				|| (element instanceof AnnotatedParameterizedType generic
						&& Arrays.stream(generic.getAnnotatedActualTypeArguments())
							.anyMatch(BeanValidation::isConstrained));
	}

	private static boolean isConstraint(Annotation annotation) {
		Class<?> type = annotation.annotationType();
		// A repeated constraint comes in a list that is nested in its own type.
		return type == Valid.class || type.isAnnotationPresent(Constraint.class)
				|| (type.getEnclosingClass() != null && type.getEnclosingClass().isAnnotationPresent(Constraint.class));
	}

	@SuppressWarnings("ArrayRecordComponent") // It is never compared.
	private record Cascade(int parameter, Class<?>[] groups) {
	}

	@SuppressWarnings("ArrayRecordComponent") // It is never compared.
	private record Checks(Validator validator, Object target, Method method, FunctionMethod declared, Class<?>[] groups,
			boolean onParameters, List<Cascade> cascades, boolean onResult,
			ViolationText text) implements MethodChecks {

		@Override
		public List<Violation> violationsOf(@Nullable Object[] arguments) {
			List<Violation> found = new ArrayList<>(0);
			if (this.onParameters) {
				this.validator.forExecutables()
					.validateParameters(this.target, this.method, arguments, this.groups)
					.forEach((violation) -> found.add(this.text.describe(this.declared, violation, -1, "")));
			}
			for (Cascade cascade : this.cascades) {
				validate(arguments[cascade.parameter()], cascade, "", found);
			}
			return found;
		}

		/** Looks into containers too, since they have no constraints of their own. */
		private void validate(@Nullable Object value, Cascade cascade, String path, List<Violation> found) {
			if (value == null) {
				return;
			}
			this.validator.validate(value, cascade.groups())
				.forEach((violation) -> found
					.add(this.text.describe(this.declared, violation, cascade.parameter(), path)));
			if (value instanceof Optional<?> optional) {
				validate(optional.orElse(null), cascade, path, found);
			}
			else if (value instanceof Map<?, ?> map) {
				map.values().forEach((element) -> validate(element, cascade, path, found));
			}
			else if (value instanceof Collection<?> || value instanceof Object[]) {
				int index = 0;
				for (Object element : (value instanceof Object[] array) ? Arrays.asList(array)
						: (Collection<?>) value) {
					validate(element, cascade, path + "[" + index++ + "]", found);
				}
			}
		}

		@Override
		public void checkResult(@Nullable Object result) {
			if (this.onResult) {
				Set<ConstraintViolation<Object>> violations = this.validator.forExecutables()
					.validateReturnValue(this.target, this.method, result, this.groups);
				if (!violations.isEmpty()) {
					throw new ConstraintViolationException(violations);
				}
			}
		}

	}

}
