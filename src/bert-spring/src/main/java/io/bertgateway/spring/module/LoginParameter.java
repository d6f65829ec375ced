package io.bertgateway.spring.module;

import java.lang.annotation.Annotation;
import java.util.Optional;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.expression.BeanFactoryResolver;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.expression.Expression;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.core.annotation.AnnotationTemplateExpressionDefaults;
import org.springframework.security.core.annotation.SecurityAnnotationScanners;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Mono;

import io.bertgateway.spring.internal.function.KotlinSignatures;

/**
 * A kind of parameter that is drawn from the caller's login. As in a controller, it may
 * be wrapped in an {@code Optional} or a {@code Mono}.
 */
abstract class LoginParameter implements SuppliedParameter {

	/** Returns the parameter's class, or that of what it wraps. */
	static Class<?> valueClassOf(MethodParameter parameter) {
		ResolvableType type = ResolvableType.forMethodParameter(parameter);
		boolean wrapped = type.toClass() == Optional.class || type.toClass() == Mono.class;
		return ClassUtils.resolvePrimitiveIfNecessary((wrapped ? type.getGeneric() : type).toClass());
	}

	/** Finds an annotation, also behind one of the application's with a template. */
	static <A extends Annotation> @Nullable A find(MethodParameter parameter, Class<A> type) {
		MergedAnnotation<A> merged = MergedAnnotations.from(parameter.getParameterAnnotations()).get(type);
		if (!merged.isPresent()) {
			return null;
		}
		A expanded = SecurityAnnotationScanners.requireUnique(type, new AnnotationTemplateExpressionDefaults())
			.scan(parameter.getParameter());
		return (expanded != null) ? expanded : merged.synthesize();
	}

	/** Applies an annotation's expression, which may name beans, to a source. */
	static Source evaluating(String text, Source roots, BeanFactory beans) {
		if (text.isEmpty()) {
			return roots;
		}
		Expression expression = new SpelExpressionParser().parseExpression(text);
		return (call) -> {
			Object root = roots.valueFor(call);
			if (root == null) {
				return null;
			}
			StandardEvaluationContext context = new StandardEvaluationContext(root);
			context.setBeanResolver(new BeanFactoryResolver(beans));
			return expression.getValue(context);
		};
	}

	/**
	 * Fits a source to a parameter.
	 * @param strict whether a value of another type is an error, or counts as none
	 */
	static Source fitted(MethodParameter parameter, Source source, boolean strict) {
		Class<?> declared = parameter.getParameterType();
		Class<?> type = valueClassOf(parameter);
		boolean required = declared.isPrimitive() || KotlinSignatures.refusesNull(parameter);
		return (call) -> {
			Object found = source.valueFor(call);
			if (declared.isInstance(found)) {
				return found;
			}
			Object value = (strict || type.isInstance(found)) ? type.cast(found) : null;
			if (declared == Optional.class) {
				return Optional.ofNullable(value);
			}
			if (declared == Mono.class) {
				return Mono.justOrEmpty(value);
			}
			if (value == null && required && call.identity().isAnonymous()) {
				throw new AuthenticationCredentialsNotFoundException("The function needs to know its caller");
			}
			return value;
		};
	}

}
