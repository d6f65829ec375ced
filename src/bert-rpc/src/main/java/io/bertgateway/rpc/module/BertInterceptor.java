package io.bertgateway.rpc.module;

import reactor.core.publisher.Mono;

/**
 * Runs around every call that has passed the access checks, logins aside. It may be
 * called on an event loop or on a thread that has just run a blocking function, so it
 * must neither block nor rely on thread locals. A failure here reaches the caller as one
 * of the function would.
 */
@FunctionalInterface
public interface BertInterceptor {

	/**
	 * Answers the call, usually by way of the rest of the chain.
	 */
	Mono<BertResult> intercept(BertCall call, Chain chain);

	/**
	 * The remaining interceptors, and then the function.
	 */
	@FunctionalInterface
	interface Chain {

		Mono<BertResult> next(BertCall call);

	}

}
