package io.bertgateway.rpc;

import org.jspecify.annotations.Nullable;

/**
 * An error of the type {@code proxy}: a worker, an upstream server or a node failed to
 * answer.
 */
public final class BertProxyException extends BertRpcException {

	private static final long serialVersionUID = 1L;

	public BertProxyException(int code, String detail) {
		this(code, detail, null);
	}

	public BertProxyException(int code, String detail, @Nullable Throwable cause) {
		super(BertError.proxy(code, detail), cause);
	}

	BertProxyException(BertError error) {
		super(error, null);
	}

}
