package io.bertgateway.rpc.server;

import java.util.List;

import io.bertgateway.rpc.module.FunctionSignature;

/**
 * A module of a gateway, and who may call it.
 *
 * @param name the name on the wire
 * @param isPublic whether it is open to everyone
 * @param authorities the authorities of which any one opens it
 * @param functions its functions, as far as they are known
 */
public record ModuleDescription(String name, boolean isPublic, List<String> authorities,
		List<FunctionSignature> functions) {
}
