package io.bertgateway.jackson.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

import com.fasterxml.jackson.annotation.JacksonAnnotation;

/**
 * Binds a class to an Erlang record: a tuple of an atom and the properties, such as
 * <code>{person, Name, Age}</code>. The elements follow the order of the fields, or
 * {@code @JsonPropertyOrder}.
 */
@Documented
@JacksonAnnotation
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface BertRecord {

	/** The record's name; by default the simple name of the class, in snake case. */
	String value() default "";

}
