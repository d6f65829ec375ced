package io.bertgateway.rpc.internal.dispatch;

import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

import reactor.core.publisher.Mono;

import io.bertgateway.rpc.internal.schema.Schema;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.module.RpcModule;

/** {@code Meta.schema()}: what the caller may call, with exact types. */
final class SchemaFunction implements RpcFunction {

	static final String NAME = "schema";

	private final Collection<Route> routes;

	SchemaFunction(Collection<Route> routes) {
		this.routes = routes;
	}

	/** Describing a type for the first time loads classes. */
	@Override
	public boolean blocking() {
		return true;
	}

	@Override
	public Mono<BertResult> invoke(BertCall call) {
		Requester caller = ((Call) call).requester();
		SortedMap<String, List<RpcModule>> open = new TreeMap<>();
		for (Route route : this.routes) {
			if (route.isOpenTo(caller)) {
				open.put(route.name(), route.modules());
			}
		}
		return Mono.just(BertResult.of(Schema.of(open, call.dialect().insideMap())));
	}

}
