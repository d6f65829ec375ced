package io.bertgateway.rpc;

import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * A {@link BertError} as an exception. A client throws it when the server answers with an
 * error, and a function throws it to choose the error that its caller gets.
 */
public class BertRpcException extends RuntimeException {

	private static final long serialVersionUID = 1L;

	private final BertError error;

	protected BertRpcException(BertError error, @Nullable Throwable cause) {
		super(error.type() + " " + error.code() + " " + error.className() + ": " + error.detail(), cause);
		this.error = error;
	}

	/**
	 * Returns the exception that belongs to the error's type.
	 */
	public static BertRpcException of(BertError error) {
		return switch (error.type()) {
			case BertError.PROTOCOL -> new BertProtocolException(error);
			case BertError.SERVER -> new BertServerException(error);
			case BertError.USER -> new BertUserException(error);
			case BertError.PROXY -> new BertProxyException(error);
			default -> new BertRpcException(error, null);
		};
	}

	public BertError error() {
		return this.error;
	}

	public String type() {
		return this.error.type();
	}

	public int code() {
		return this.error.code();
	}

	public String className() {
		return this.error.className();
	}

	public String detail() {
		return this.error.detail();
	}

	public List<String> backtrace() {
		return this.error.backtrace();
	}

}
