package io.bertgateway.jackson;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;

/**
 * Converts between terms and the values of one Java type, without going through bytes. A
 * binder is thread-safe and looks its type up only once, so keep it.
 *
 * @param <T> the Java type
 * @see BertMapper#binderFor(java.lang.reflect.Type)
 */
public interface TermBinder<T> {

	/**
	 * Reads a value from a term that was sent in the given dialect.
	 * @throws BertBindingException if the term does not fit the type
	 */
	@Nullable T fromTerm(Term term, Dialect dialect);

	/**
	 * Returns the term for a value, to be written in the given dialect.
	 * @throws JacksonException if the value has no term, as a cyclic object or NaN
	 */
	Term toTerm(@Nullable T value, Dialect dialect);

}
