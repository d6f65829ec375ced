package io.bertgateway.cli.io;

import java.io.IOException;

/** The results cannot be written, so there is no point in going on to another file. */
public final class OutputException extends RuntimeException {

	private static final long serialVersionUID = 1L;

	public OutputException(String target, IOException cause) {
		super(target + ": " + CommandException.describe(cause), cause);
	}

}
