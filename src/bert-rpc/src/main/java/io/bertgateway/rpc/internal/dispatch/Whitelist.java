package io.bertgateway.rpc.internal.dispatch;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.flow.Standing;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcFunction;

/**
 * The table of all that can be called. It checks the module, access, then the function.
 */
final class Whitelist {

	private final Map<String, Route> routes = new HashMap<>();

	private final Map<Route, NearNames> nearNames = new ConcurrentHashMap<>();

	private final Set<String> closedModules;

	private final Callbacks callbacks;

	Whitelist(List<Route> routes, Logins logins, Callbacks callbacks) {
		routes.forEach((route) -> this.routes.put(route.name(), route));
		this.routes.put(BuiltInNames.AUTH_MODULE,
				new Route(BuiltInNames.AUTH_MODULE, List.of(logins), true, List.of()));
		this.routes.put(MetaModule.NAME,
				new Route(MetaModule.NAME, List.of(new MetaModule(this.routes.values())), true, List.of()));
		this.closedModules = routes.stream()
			.filter((route) -> !route.isPublic())
			.map(Route::name)
			.collect(Collectors.toUnmodifiableSet());
		this.callbacks = callbacks;
	}

	/** Where a login would open nothing more, nothing is kept back for those who have. */
	Standing standingOf(Requester requester) {
		Identity identity = requester.identity();
		Set<String> open = requester.openModules();
		boolean member = (!identity.isAnonymous() && !identity.isExpired()) || this.closedModules.isEmpty()
				|| (open.size() >= this.closedModules.size() && open.containsAll(this.closedModules));
		return member ? Standing.MEMBER : Standing.GUEST;
	}

	/** An identity that has expired counts for nothing, also in an open module. */
	Resolution resolve(Request.Invocation request, Requester asking, CallOptions options) {
		boolean expired = asking.identity().isExpired();
		Requester requester = expired ? asking.as(Identity.ANONYMOUS) : asking;
		Route route = this.routes.get(request.module().name());
		if (options.refusal() != null) {
			return refused(requester, route, options.refusal());
		}
		if (route == null) {
			return refused(requester, null, Errors.noSuchModule(request.module()));
		}
		if (!route.isOpenTo(requester)) {
			return refused(requester, route, expired ? Errors.EXPIRED : noAccess(requester, route));
		}
		for (int i = 0; i < route.modules().size(); i++) {
			RpcFunction function = route.modules().get(i).find(request.function().name(), request.arguments().size());
			if (function != null) {
				BertError refusal = checkOptions(request, function, options);
				return (refusal != null) ? refused(requester, route, refusal)
						: new Resolution(requester, standingOf(requester), route, function, i, null);
			}
		}
		NearNames declared = this.nearNames.computeIfAbsent(route, (absent) -> new NearNames(route.signatures()));
		return refused(requester, route,
				Errors.noSuchFunction(describe(request) + declared.hintFor(request.function().name())));
	}

	private Resolution refused(Requester requester, @Nullable Route route, BertError refusal) {
		return new Resolution(requester, standingOf(requester), route, null, 0, refusal);
	}

	private static BertError noAccess(Requester requester, Route route) {
		return requester.identity().isAnonymous()
				? BertError.protocol(401, "The module " + route.name() + " needs a login")
				: BertError.protocol(403, "This login has no access to the module " + route.name());
	}

	private @Nullable BertError checkOptions(Request.Invocation request, RpcFunction function, CallOptions options) {
		if ((function.readsStream() || function.writesStream()) && !options.carriesStreams()) {
			return Errors.needsPlainTcp(describe(request));
		}
		if (function.readsStream() != (options.input() != null)) {
			return BertError.server(422, describe(request) + (function.readsStream()
					? " reads a byte stream: send {info, stream, []} first" : " reads no byte stream"));
		}
		Request.Callback callback = options.callback();
		return (callback != null) ? this.callbacks.check(callback, request) : null;
	}

	private static String describe(Request.Invocation request) {
		return request.module().name() + "." + request.function() + "/" + request.arguments().size();
	}

}
