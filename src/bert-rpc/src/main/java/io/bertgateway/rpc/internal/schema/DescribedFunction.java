package io.bertgateway.rpc.internal.schema;

import io.bertgateway.rpc.module.RpcFunction;

/** A function that knows its exact types. */
public interface DescribedFunction extends RpcFunction {

	/** Returns its entry in the schema. The first time, that may take long. */
	SchemaNode schema();

	/** Returns what the author says of its module, or nothing. */
	String moduleDescription();

}
