package io.bertgateway.autoconfigure.gateway;

import io.bertgateway.rpc.server.Gateway;

/** A bean that changes the gateway's builder after the properties have been applied. */
@FunctionalInterface
public interface BertGatewayCustomizer {

	void customize(Gateway.Builder gateway);

}
