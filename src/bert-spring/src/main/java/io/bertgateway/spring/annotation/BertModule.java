package io.bertgateway.spring.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

import org.springframework.core.annotation.AliasFor;
import org.springframework.stereotype.Component;

/**
 * Makes a class a bean whose {@link BertFunction} methods can be called over BERT-RPC.
 */
@Documented
@Component
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface BertModule {

	/** The module's name on the wire; by default the simple name of the class. */
	@AliasFor("name")
	String value() default "";

	/** The same as {@link #value()}. */
	@AliasFor("value")
	String name() default "";

}
