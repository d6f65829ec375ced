package io.bertgateway.core;

/**
 * A term is past one of the {@link Limits}, or breaks a rule of its reader.
 */
public class LimitExceededException extends TermException {

	private static final long serialVersionUID = 1L;

	private final String limit;

	public LimitExceededException(String limit, String message) {
		super(message);
		this.limit = limit;
	}

	/** Returns the key of the limit, such as {@code max-depth}. */
	public String limit() {
		return this.limit;
	}

}
