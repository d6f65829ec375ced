package io.bertgateway.rpc.module;

/**
 * How much of an unexpected exception its caller learns. The log always gets all of it.
 */
public enum ErrorDetail {

	/** Only the id under which it was logged. */
	NONE,

	/** Its class and message, but for a failure of a database only its class. */
	MESSAGE,

	/** Its class, message and stack. */
	BACKTRACE

}
