package io.bertgateway.examples;

import java.util.List;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

import io.bertgateway.autoconfigure.gateway.ModuleProperties;
import io.bertgateway.autoconfigure.gateway.ModuleSource;
import io.bertgateway.rpc.module.RpcModule;

@Component
class Discovered implements ModuleSource {

	@Value("${billing.addresses}")
	private List<String> addresses;

	@Override
	public List<ModuleProperties> entries() {
		ModuleProperties billing = new ModuleProperties();
		billing.setName("billing");
		billing.setUpstream(this.addresses);
		return List.of(billing);
	}

	@Override
	public RpcModule create(ModuleProperties entry) {
		return null; // The starter serves upstreams itself.
	}

}
