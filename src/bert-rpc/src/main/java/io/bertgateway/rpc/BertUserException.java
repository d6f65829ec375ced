package io.bertgateway.rpc;

/**
 * An error of the type {@code user}: the function itself failed.
 */
public class BertUserException extends BertRpcException {

	private static final long serialVersionUID = 1L;

	/**
	 * Creates an error for a function to throw. Codes from 100 up are free.
	 */
	public BertUserException(int code, String className, String detail) {
		this(BertError.user(code, className, detail));
	}

	BertUserException(BertError error) {
		super(error, null);
	}

}
