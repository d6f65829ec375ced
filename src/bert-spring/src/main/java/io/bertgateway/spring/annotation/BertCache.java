package io.bertgateway.spring.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Lets clients cache the result of a {@link BertFunction}. The gateway itself caches
 * nothing: with validation the function still runs, and an unchanged result is not sent.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface BertCache {

	/** The client must ask each time whether its copy is still valid. */
	long VALIDATE = -1;

	/** The client's copy never expires. */
	long FOREVER = 0;

	/** For how many seconds a copy may be used without asking. */
	long seconds() default VALIDATE;

	/** Whether any cache may keep the result, and not only the client's own. */
	boolean shared() default false;

}
