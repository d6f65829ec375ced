package io.bertgateway.rpc;

import org.jspecify.annotations.Nullable;

/**
 * An error of the type {@code protocol}: the request was malformed or refused.
 */
public final class BertProtocolException extends BertRpcException {

	private static final long serialVersionUID = 1L;

	public BertProtocolException(int code, String detail) {
		this(code, detail, null);
	}

	public BertProtocolException(int code, String detail, @Nullable Throwable cause) {
		super(BertError.protocol(code, detail), cause);
	}

	BertProtocolException(BertError error) {
		super(error, null);
	}

}
