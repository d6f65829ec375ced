package io.bertgateway.core;

/**
 * The kinds of {@link Term}, one for each of its classes.
 */
public enum TermKind {

	INTEGER("an integer"), FLOAT("a float"), ATOM("an atom"), REFERENCE("a reference"), FUN("a fun"),
	EXPORT("an external fun"), PORT("a port"), PID("a pid"), TUPLE("a tuple"), RECORD("a native record"), MAP("a map"),
	LIST("a list"), IMPROPER_LIST("an improper list"), BINARY("a binary"), BIT_STRING("a bit string");

	private final String description;

	TermKind(String description) {
		this.description = description;
	}

	/** Returns words for a message, such as "an integer". */
	public String description() {
		return this.description;
	}

	<T extends Term> T cast(Term term, Class<T> type) {
		if (!type.isInstance(term)) {
			throw new TermMismatchException(this.description, term);
		}
		return type.cast(term);
	}

}
