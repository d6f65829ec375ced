package io.bertgateway.rpc.module;

import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * A source of functions: a bean, a pool of workers, an upstream server or an Erlang node.
 */
@FunctionalInterface
public interface RpcModule {

	/**
	 * Looks a function up, on an event loop. The name comes from the wire, so it must
	 * only ever be used as a key.
	 * @return the function, or {@code null} if this module has none of that name and
	 * arity
	 */
	@Nullable RpcFunction find(String name, int arity);

	/**
	 * Describes the functions for {@code Meta.modules()}, as far as they are known.
	 */
	default List<FunctionSignature> signatures() {
		return List.of();
	}

}
