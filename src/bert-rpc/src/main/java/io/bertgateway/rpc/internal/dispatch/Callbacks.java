package io.bertgateway.rpc.internal.dispatch;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.client.BertConnectionException;
import io.bertgateway.rpc.client.BertRequest;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.limits.GatewayLimits;

/** Sends the results of casts, and only to targets that were listed beforehand. */
final class Callbacks implements AutoCloseable {

	private static final Pattern TARGET = Pattern.compile("([\\w.-]+|\\[[\\w:.]+]):\\d{1,5}/[^:\\s]+:[^:\\s]+");

	private final Map<List<Object>, BertClient> clients = new ConcurrentHashMap<>();

	private final Set<String> allowed;

	private final GatewayLimits limits;

	private final FailureLog log;

	Callbacks(List<String> allowed, GatewayLimits limits, FailureLog log) {
		for (String target : allowed) {
			if (!TARGET.matcher(target).matches()) {
				throw new IllegalArgumentException(
						"'" + target + "' is not a callback target: write host:port/module:function");
			}
		}
		this.allowed = Set.copyOf(allowed);
		this.limits = limits;
		this.log = log;
	}

	/** Returns why a request may not have this callback, or null if it may. */
	@Nullable BertError check(Request.Callback callback, Request.Invocation request) {
		// A slash in the service would let the parts of a listed target be cut another
		// way.
		if (!this.allowed.contains(targetOf(callback)) || callback.service().contains("/")) {
			return BertError.protocol(403, "The callback's target is not in bert.gateway.callbacks.allowed");
		}
		return (request instanceof Request.Cast) ? null : BertError.protocol(400, "A callback belongs to a cast");
	}

	private static String targetOf(Request.Callback callback) {
		return callback.service() + "/" + callback.module() + ":" + callback.function();
	}

	/** Casts the result, or the error tuple, to the call's callback if it has one. */
	Mono<Void> send(Call call, Term result) {
		Request.Callback callback = call.options().callback();
		if (callback == null) {
			return Mono.empty();
		}
		List<Term> arguments = new ArrayList<>(callback.arguments());
		arguments.add(result);
		// Making a client reads the system's resolver settings.
		return Mono.fromSupplier(() -> clientFor(callback.service(), call.dialect()))
			.subscribeOn(Schedulers.boundedElastic())
			.flatMap((client) -> client.cast(BertRequest.of(callback.module(), callback.function(), arguments)))
			// The specification has the answer ignored, so there need not be one.
			.onErrorComplete((failure) -> failure instanceof BertConnectionException lost && lost.mayHaveRun())
			.doOnError((failure) -> this.log.add("The callback to " + targetOf(callback), failure))
			.onErrorComplete();
	}

	private BertClient clientFor(String service, Dialect dialect) {
		return this.clients.computeIfAbsent(List.of(service, dialect),
				(absent) -> BertClient.builder()
					.address("tcp://" + service)
					.dialect(dialect)
					.limits(this.limits.message())
					.callTimeout(this.limits.callTimeout())
					.keepAlive(false)
					.build());
	}

	@Override
	public void close() {
		this.clients.values().forEach(BertClient::close);
	}

}
