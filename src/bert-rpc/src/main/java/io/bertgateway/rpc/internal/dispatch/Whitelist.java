package io.bertgateway.rpc.internal.dispatch;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.module.RpcFunction;

/**
 * The table of all that can be called. It checks the module, access, then the function.
 */
final class Whitelist {

	private final Map<String, Route> routes = new HashMap<>();

	Whitelist(List<Route> routes, Logins logins) {
		routes.forEach((route) -> this.routes.put(route.name(), route));
		this.routes.put(Logins.MODULE, new Route(Logins.MODULE, List.of(logins), true, List.of()));
		this.routes.put(MetaModule.NAME,
				new Route(MetaModule.NAME, List.of(new MetaModule(this.routes.values())), true, List.of()));
	}

	static boolean isBuiltIn(Call call) {
		return call.target instanceof Logins;
	}

	/** Finds the call's function, or refuses the call. */
	void resolve(Call call) {
		Route route = this.routes.get(call.module());
		call.route = route;
		if (route == null) {
			call.refuse(BertError.server(1, "No such module " + Term.atom(call.module())));
			return;
		}
		checkAccess(call, route);
		for (int i = 0; call.refusal == null && i < route.modules().size(); i++) {
			RpcFunction function = route.modules().get(i).find(call.function(), call.arguments().size());
			if (function != null) {
				call.target = function;
				call.targetIndex = i;
				checkStream(call, function);
				return;
			}
		}
		if (call.refusal == null) {
			call.refuse(Errors.noSuchFunction(call));
		}
	}

	/** An identity that has expired counts for nothing, also in an open module. */
	static void checkAccess(Call call, Route route) {
		boolean expired = call.identity().isExpired();
		if (expired) {
			call.dropIdentity();
		}
		if (route.isOpenTo(call.caller())) {
			return;
		}
		if (expired) {
			call.refuse(Errors.EXPIRED);
		}
		else if (call.identity().isAnonymous()) {
			call.refuse(BertError.protocol(401, "The module " + route.name() + " needs a login"));
		}
		else {
			call.refuse(BertError.protocol(403, "This login has no access to the module " + route.name()));
		}
	}

	private static void checkStream(Call call, RpcFunction function) {
		if ((function.readsStream() || function.writesStream()) && !call.carriesStreams) {
			call.refuse(Errors.needsPlainTcp(call));
		}
		else if (function.readsStream() && call.input() == null) {
			call.refuse(BertError.server(422, call.describe() + " reads a byte stream: send {info, stream, []} first"));
		}
		else if (!function.readsStream() && call.input() != null) {
			call.refuse(BertError.server(422, call.describe() + " reads no byte stream"));
		}
	}

}
