package io.bertgateway.spring.internal.function;

import java.util.List;

/**
 * A method as its callers see it.
 *
 * @param name the name on the wire
 * @param description what its author says of it, or nothing
 * @param moduleDescription what the author says of its module, or nothing
 * @param parameters those that callers supply
 * @param result the value, or each value of a series; {@code Void} stands for {@code ok}
 * @param delivery how the result arrives
 */
public record FunctionDeclaration(String name, String description, String moduleDescription, List<WireValue> parameters,
		WireValue result, Delivery delivery) {

	/** The forms of a result. */
	public enum Delivery {

		/** One value. */
		VALUE,

		/** Values to subscribe to. */
		SERIES,

		/** A byte stream, of which the result's type says nothing. */
		BYTES

	}

}
