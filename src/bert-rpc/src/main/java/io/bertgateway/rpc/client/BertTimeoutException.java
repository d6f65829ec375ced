package io.bertgateway.rpc.client;

import io.bertgateway.rpc.BertError;

/**
 * The client stopped waiting for an answer. Its error is {@code server} 504. A timeout
 * that the server reports is a {@link io.bertgateway.rpc.BertServerException} instead.
 */
public final class BertTimeoutException extends BertConnectionException {

	private static final long serialVersionUID = 1L;

	BertTimeoutException(String detail, boolean mayHaveRun) {
		super(BertError.server(504, detail), mayHaveRun, null);
	}

}
