package io.bertgateway.rpc.client;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;

/**
 * A request got no answer: no server could be reached, the connection was lost, or what
 * came back was not BERT-RPC. Its error is {@code proxy} 502.
 */
public sealed class BertConnectionException extends BertRpcException permits BertTimeoutException {

	private static final long serialVersionUID = 1L;

	private final boolean mayHaveRun;

	BertConnectionException(String detail, boolean mayHaveRun, @Nullable Throwable cause) {
		this(BertError.proxy(502, detail), mayHaveRun, cause);
	}

	BertConnectionException(BertError error, boolean mayHaveRun, @Nullable Throwable cause) {
		super(error, cause);
		this.mayHaveRun = mayHaveRun;
	}

	/**
	 * Tells whether the request left this client. If not, it is always safe to repeat.
	 */
	public boolean mayHaveRun() {
		return this.mayHaveRun;
	}

	/**
	 * Returns a server's refusal of the client's token. The suppressed exception tells it
	 * from a refused call.
	 */
	static BertRpcException refusedLogin(BertError error, Address address) {
		BertRpcException refusal = BertRpcException.of(error);
		refusal.addSuppressed(new BertConnectionException("Cannot log in to " + address, false, null));
		return refusal;
	}

}
