package io.bertgateway.rpc.internal.dispatch;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.flow.Standing;
import io.bertgateway.rpc.module.RpcFunction;

/**
 * What the whitelist makes of a request: a function or a refusal.
 *
 * @param requester who asks, without an identity that has expired
 * @param standing which part of the shared resources the request may use
 * @param route the module's route, if the gateway has one
 * @param function the first function that fits, unless it is refused
 * @param moduleIndex the place of that function's module in the route
 * @param refusal the answer, if it may not run
 */
record Resolution(Requester requester, Standing standing, @Nullable Route route, @Nullable RpcFunction function,
		int moduleIndex, @Nullable BertError refusal) {
}
