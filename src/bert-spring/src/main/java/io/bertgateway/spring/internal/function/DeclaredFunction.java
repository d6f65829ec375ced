package io.bertgateway.spring.internal.function;

import io.bertgateway.rpc.module.RpcFunction;

/** A function whose types are known, because a method declares it. */
public interface DeclaredFunction extends RpcFunction {

	FunctionDeclaration declaration();

}
