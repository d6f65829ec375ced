package io.bertgateway.rpc.internal.dispatch;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;

/** An error of the gateway's own. It has no stack, so that refusing stays cheap. */
public final class Refusal extends BertRpcException {

	private static final long serialVersionUID = 1L;

	public Refusal(BertError error) {
		super(error, null);
	}

	@Override
	public synchronized Throwable fillInStackTrace() {
		return this;
	}

}
