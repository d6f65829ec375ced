package io.bertgateway.core.text;

import io.bertgateway.core.TermException;

/** Thrown when the text of a term, a path or a schema cannot be read. */
public final class TermSyntaxException extends TermException {

	private static final long serialVersionUID = 1L;

	private final String reason;

	private final int line;

	private final int column;

	public TermSyntaxException(String reason, int line, int column) {
		super(reason + " at line " + line + ", column " + column);
		this.reason = reason;
		this.line = line;
		this.column = column;
	}

	/** Returns what is wrong, without the position. */
	public String reason() {
		return this.reason;
	}

	/** Returns the line, counted from 1. */
	public int line() {
		return this.line;
	}

	/** Returns the column, counted in characters from 1. */
	public int column() {
		return this.column;
	}

}
