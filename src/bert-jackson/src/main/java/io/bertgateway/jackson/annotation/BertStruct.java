package io.bertgateway.jackson.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

import com.fasterxml.jackson.annotation.JacksonAnnotation;

/**
 * Binds a class to an Elixir struct: a map whose {@code __struct__} key names a module. A
 * map without that key is read too, but a struct of another module is not.
 */
@Documented
@JacksonAnnotation
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface BertStruct {

	/** The module as Elixir code spells it, such as {@code "Shop.Order"}. */
	String value();

}
