package io.bertgateway.rpc.internal.dispatch;

import java.util.List;

import io.bertgateway.core.Term;

/**
 * Where the result of a cast is to be sent.
 *
 * @param service the server, as {@code host:port}
 * @param module the module to cast to
 * @param function the function to cast to
 * @param arguments the arguments that precede the result
 */
public record Callback(String service, String module, String function, List<Term> arguments) {

	String target() {
		return this.service + "/" + this.module + ":" + this.function;
	}

}
