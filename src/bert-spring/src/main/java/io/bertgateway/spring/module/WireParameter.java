package io.bertgateway.spring.module;

import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import tools.jackson.databind.JavaType;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.jackson.BertBindingException;
import io.bertgateway.spring.internal.function.WireValue;

/** A kind of parameter that is an argument of the call. */
interface WireParameter {

	boolean supports(MethodParameter parameter);

	/**
	 * Inspects a parameter.
	 * @param result what the function gives, which an argument may refer to
	 */
	Binding bindingFor(FunctionMethod method, MethodParameter parameter, WireValue result);

	/** Makes a parameter's value from an argument. */
	@FunctionalInterface
	interface Reader {

		/** Throws a {@link BertBindingException} or a {@link Misfit} for a wrong term. */
		@Nullable Object read(Term term, Dialect dialect);

	}

	/** What callers send for a parameter, and how it is read. */
	record Binding(JavaType type, @Nullable Class<?> view, Reader reader) {
	}

	/** An argument has the right type, and a value that its parameter cannot take. */
	final class Misfit extends RuntimeException {

		private static final long serialVersionUID = 1L;

		Misfit(@Nullable String problem) {
			super(problem, null, false, false);
		}

	}

}
