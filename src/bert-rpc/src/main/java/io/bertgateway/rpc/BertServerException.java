package io.bertgateway.rpc;

import org.jspecify.annotations.Nullable;

/**
 * An error of the type {@code server}: the server could not run the request.
 */
public final class BertServerException extends BertRpcException {

	private static final long serialVersionUID = 1L;

	public BertServerException(int code, String detail) {
		this(code, detail, null);
	}

	public BertServerException(int code, String detail, @Nullable Throwable cause) {
		super(BertError.server(code, detail), cause);
	}

	BertServerException(BertError error) {
		super(error, null);
	}

}
