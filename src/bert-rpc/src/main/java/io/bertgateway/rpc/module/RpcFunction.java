package io.bertgateway.rpc.module;

import reactor.core.publisher.Mono;

import io.bertgateway.rpc.BertRpcException;

/**
 * A function of an {@link RpcModule}. Arguments and results follow the conventions of the
 * {@linkplain BertCall#dialect() caller's dialect}.
 */
@FunctionalInterface
public interface RpcFunction {

	/**
	 * Runs a call or a cast. A {@link BertRpcException}, thrown or signalled, reaches the
	 * caller as it is; any other failure becomes {@code user} 601. The subscription is
	 * cancelled when the call times out or its caller goes away.
	 * @return the result, or an empty {@code Mono} to leave the call to the next module
	 * of the same name
	 */
	Mono<BertResult> invoke(BertCall call) throws Exception;

	/**
	 * Tells whether {@link #invoke} may block, and so needs a thread of its own. Such a
	 * function must be the same object each time that it is looked up, since threads are
	 * shared out by function.
	 */
	default boolean blocking() {
		return false;
	}

	/**
	 * Checks the arguments of a cast before it is accepted, since nothing can be reported
	 * afterwards. It is called on an event loop.
	 */
	default Mono<Void> check(BertCall call) {
		return Mono.empty();
	}

	/**
	 * Tells whether a call must bring a {@linkplain BertCall#input() byte stream}.
	 */
	default boolean readsStream() {
		return false;
	}

	/**
	 * Tells whether the result is always a {@linkplain BertResult.Bytes byte stream}, so
	 * that a caller who cannot receive one is refused before the function runs.
	 */
	default boolean writesStream() {
		return false;
	}

}
