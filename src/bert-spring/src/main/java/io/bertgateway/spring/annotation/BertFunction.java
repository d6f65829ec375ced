package io.bertgateway.spring.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Exposes a method of a {@link BertModule}. Its parameters are bound from the call's
 * arguments, except those that the gateway supplies: {@link AuthData},
 * {@code @AuthenticationPrincipal}, {@code @CurrentSecurityContext}, {@code Principal},
 * {@code Authentication}, {@code SecurityContext}, {@code BertCall}, and a request stream
 * as {@code InputStream} or {@code Flux<DataBuffer>}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface BertFunction {

	/** The function's name on the wire; by default the method's, in snake case. */
	String value() default "";

	/**
	 * Whether a method with a plain result needs a thread of its own. One that does not,
	 * that suspends, or that returns a reactive type such as {@code Mono}, {@code Flux}
	 * or {@code CompletionStage}, runs on the event loop and must never block.
	 */
	boolean blocking() default true;

}
