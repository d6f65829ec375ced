package io.bertgateway.autoconfigure.client;

import io.bertgateway.rpc.client.BertClient;

/**
 * A bean that changes the clients made from properties: those under {@code bert.clients},
 * and those of upstream and node modules, which go by the module's name.
 */
@FunctionalInterface
public interface BertClientCustomizer {

	/** Changes a client after its properties have been applied. */
	void customize(String name, BertClient.Builder builder);

}
