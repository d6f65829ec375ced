package io.bertgateway.rpc.module;

import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * A function as {@code Meta.modules()} describes it. Types are Erlang type text.
 *
 * @param name the name on the wire
 * @param parameters the parameters, or {@code null} if it may have any arity
 * @param result the type of the result, or of each value of a stream
 * @param stream whether it gives a series of values to subscribe to
 */
public record FunctionSignature(String name, @Nullable List<Parameter> parameters, String result, boolean stream) {

	/** The type of a value about which nothing is known. */
	public static final String ANY_TYPE = "term()";

	/**
	 * A parameter that callers supply.
	 *
	 * @param name its name
	 * @param type its type
	 */
	public record Parameter(String name, String type) {
	}

}
