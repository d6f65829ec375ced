package io.bertgateway.core;

/**
 * The bytes are not a term.
 */
public class MalformedTermException extends TermException {

	private static final long serialVersionUID = 1L;

	private final long offset;

	/** Creates an exception whose message is the problem followed by the offset. */
	public MalformedTermException(String problem, long offset) {
		super(problem + " at offset " + offset);
		this.offset = offset;
	}

	/**
	 * Returns where the fault is, in bytes from the start of the input. Inside a
	 * compressed term it counts as if the term were not compressed.
	 */
	public long offset() {
		return this.offset;
	}

}
