package io.bertgateway.rpc.internal.conversation;

import io.bertgateway.rpc.internal.exchange.ServerExchange;

/** What the ordered queue and the multiplexed table need of their conversation. */
interface Supervisor {

	boolean mayStart(ServerExchange exchange);

	/** Looks at the deadlines of an exchange that cannot end yet. */
	void watch(ServerExchange exchange);

	/** Sends the answer of an exchange that has left its queue or table. */
	void conclude(ServerExchange exchange);

}
