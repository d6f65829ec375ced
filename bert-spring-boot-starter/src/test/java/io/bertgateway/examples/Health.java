package io.bertgateway.examples;

import org.springframework.stereotype.Component;
import reactor.core.publisher.Mono;

import io.bertgateway.autoconfigure.gateway.BertGatewayCustomizer;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.server.Gateway;

@Component
class Health implements BertGatewayCustomizer {

	@Override
	public void customize(Gateway.Builder gateway) {
		RpcFunction ping = (call) -> Mono.just(BertResult.of(Term.atom("pong")));
		gateway.module("health", (name, arity) -> (name.equals("ping") && arity == 0) ? ping : null);
	}

}
