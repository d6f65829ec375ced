package io.bertgateway.cli.io;

/** What the command tells the shell. */
public final class ExitCode {

	public static final int OK = 0;

	/** A file is damaged or invalid, or the server answered with an error. */
	public static final int FAILED = 1;

	public static final int USAGE = 2;

	/** The server could not be reached, or did not answer in time. */
	public static final int NO_ANSWER = 3;

	private ExitCode() {
	}

}
