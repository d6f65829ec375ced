package io.bertgateway.spring.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a method that chooses the error for an exception. It takes the exception and, if
 * it likes, the {@code BertCall}, and returns a {@code BertError}, or null to decline. It
 * also matches a cause, and is then given that cause. One in a {@link BertModule} serves
 * that module, and one in a {@link BertModuleAdvice} all. It may run on an event loop,
 * and must not block.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface BertExceptionHandler {

	/** The exceptions to handle; by default the type of the parameter. */
	Class<? extends Throwable>[] value() default {};

}
