package io.bertgateway.core.schema;

import io.bertgateway.core.Term;

/**
 * Where and how a term fails a schema.
 *
 * @param path the place, as the text of a {@code TermPath}
 * @param expected what the schema asks for there
 * @param found the value there
 */
public record SchemaViolation(String path, String expected, Term found) {

	private static final int EXCERPT_LENGTH = 120;

	/** Returns a message like: expected 0..150 at .users[2].age, found -1. */
	@Override
	public String toString() {
		return "expected " + this.expected + (this.path.equals(".") ? "" : " at " + this.path) + ", found "
				+ this.found.toString(EXCERPT_LENGTH);
	}

}
