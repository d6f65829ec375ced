package io.bertgateway.rpc.internal.conversation;

import io.bertgateway.core.Term;

/** What answers {@code {mux, Id, {ping}}} on a transport that knows it. */
public interface PingListener {

	void pong(Term id, boolean text);

}
