package io.bertgateway.core;

/**
 * A term is well-formed, but not of the shape that was asked for.
 */
public class TermMismatchException extends TermException {

	private static final long serialVersionUID = 1L;

	public TermMismatchException(String message) {
		super(message);
	}

	/** Creates an exception that reads like "expected an integer, found foo". */
	public TermMismatchException(String expected, Term found) {
		super("expected " + expected + ", found " + found.toString(80));
	}

}
