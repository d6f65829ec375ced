package io.bertgateway.autoconfigure.client;

import java.util.LinkedHashMap;
import java.util.Map;

import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * The named clients.
 */
@ConfigurationProperties("bert")
public class BertClientsProperties {

	/** Clients of BERT-RPC servers or Erlang nodes, by name. Each becomes a bean. */
	private final Map<String, BertClientProperties> clients = new LinkedHashMap<>();

	public Map<String, BertClientProperties> getClients() {
		return this.clients;
	}

}
