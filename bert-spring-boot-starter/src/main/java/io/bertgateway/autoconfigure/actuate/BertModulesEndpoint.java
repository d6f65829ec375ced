package io.bertgateway.autoconfigure.actuate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

import io.bertgateway.rpc.module.FunctionSignature;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.server.ModuleDescription;
import io.bertgateway.rpc.server.TcpListener;

/** Lists the modules, who may call each, and its functions. */
@Endpoint(id = "bert")
final class BertModulesEndpoint {

	private final Gateway gateway;

	BertModulesEndpoint(Gateway gateway) {
		this.gateway = gateway;
	}

	@ReadOperation
	Map<String, Object> modules() {
		return Map.of("modules", this.gateway.modules().stream().map(this::describe).toList());
	}

	private Map<String, Object> describe(ModuleDescription module) {
		Map<String, Object> description = new LinkedHashMap<>();
		description.put("name", module.name());
		description.put("public", module.isPublic());
		description.put("openOnPorts",
				this.gateway.listeners()
					.stream()
					.filter((listener) -> listener.openModules().contains(module.name()))
					.map(TcpListener::port)
					.sorted()
					.toList());
		description.put("authorities", module.authorities());
		description.put("functions", module.functions().stream().map(BertModulesEndpoint::nameOf).toList());
		return description;
	}

	private static String nameOf(FunctionSignature function) {
		List<FunctionSignature.Parameter> parameters = function.parameters();
		return function.name() + ((parameters != null) ? "/" + parameters.size() : "");
	}

}
