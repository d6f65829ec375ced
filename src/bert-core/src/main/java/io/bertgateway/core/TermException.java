package io.bertgateway.core;

import org.jspecify.annotations.Nullable;

/**
 * A failure to read, write or take apart a term.
 */
public class TermException extends RuntimeException {

	private static final long serialVersionUID = 1L;

	public TermException(String message) {
		super(message);
	}

	public TermException(String message, @Nullable Throwable cause) {
		super(message, cause);
	}

}
