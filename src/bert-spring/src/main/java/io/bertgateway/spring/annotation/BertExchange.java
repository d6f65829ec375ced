package io.bertgateway.spring.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares an interface as a remote module, whose methods call its functions. On a method
 * it is optional.
 * <p>
 * The result type chooses the request: {@code Flux} and {@code Stream} subscribe;
 * {@code InputStream} and a {@code Flux} of buffers read a byte stream; {@code Mono} and
 * {@code CompletableFuture} call without waiting; any other type calls and waits. In
 * Kotlin, {@code Flow} is as {@code Flux}, and a suspending function as {@code Mono}. One
 * parameter may be an {@code InputStream} or a {@code Publisher} of buffers, which is
 * sent as the request's byte stream.
 */
@Target({ ElementType.TYPE, ElementType.METHOD })
@Retention(RetentionPolicy.RUNTIME)
@Documented
public @interface BertExchange {

	/**
	 * On an interface, the module's name, by default the interface's simple name. On a
	 * method, the function's name, by default the method's in snake case.
	 */
	String value() default "";

	/**
	 * On an interface, the name of the client under {@code bert.clients}, or of a client
	 * bean. Not needed if there is only one.
	 */
	String client() default "";

	/** On a method without a result, sends a cast instead of a call. */
	boolean cast() default false;

	/**
	 * Whether running the function twice does no harm, so that it may be sent again after
	 * a lost connection. On an interface it holds for all methods.
	 */
	boolean idempotent() default false;

}
