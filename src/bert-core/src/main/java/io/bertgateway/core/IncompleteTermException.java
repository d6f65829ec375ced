package io.bertgateway.core;

/**
 * The input ends before its term does. More bytes might complete it.
 */
public class IncompleteTermException extends MalformedTermException {

	private static final long serialVersionUID = 1L;

	public IncompleteTermException(String problem, long offset) {
		super(problem, offset);
	}

	static IncompleteTermException at(long offset) {
		return new IncompleteTermException("The input ends before the term is complete", offset);
	}

	static IncompleteTermException forChildren(long count, long offset) {
		return new IncompleteTermException(
				"The input is too short for the " + count + " terms that a container declares", offset);
	}

}
