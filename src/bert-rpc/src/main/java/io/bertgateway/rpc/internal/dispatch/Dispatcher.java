package io.bertgateway.rpc.internal.dispatch;

import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.ListTerm;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.flow.Account;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.flow.MemoryBudget;
import io.bertgateway.rpc.internal.flow.Quota;
import io.bertgateway.rpc.internal.flow.Standing;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.limits.Rate;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertInterceptor;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.module.RpcModule;

/** Takes a call through the whitelist, the rate and the interceptors to its function. */
public final class Dispatcher implements AutoCloseable {

	private static final BertResult ACCEPTED = BertResult.of(ListTerm.EMPTY);

	private final DispatchSettings settings;

	private final FailureLog log = new FailureLog();

	private final Shortages shortages = new Shortages();

	private final MemoryBudget budget;

	/** Keeps the large requests of one function from filling the budget. */
	private final Quota largeRequests;

	private final Logins logins;

	private final Whitelist whitelist;

	private final ErrorMapping errors;

	private final Callbacks callbacks;

	private final Casts casts;

	private final BlockingThreads threads;

	public Dispatcher(DispatchSettings settings) {
		GatewayLimits limits = settings.limits();
		this.settings = settings;
		this.budget = new MemoryBudget(limits.maxBuffered(), () -> this.shortages.note(Shortages.Resource.MEMORY));
		this.largeRequests = new Quota(limits.maxBuffered(), 3);
		this.logins = new Logins(settings.authenticator(), settings.rates(), limits, this.log);
		this.callbacks = new Callbacks(settings.callbacks(), limits, this.log);
		this.whitelist = new Whitelist(settings.routes(), this.logins, this.callbacks);
		this.errors = new ErrorMapping(settings.mappers(), settings.errorDetail(), settings.ernieWording(), this.log);
		this.casts = new Casts(limits, this.callbacks, this.shortages);
		this.threads = new BlockingThreads(limits.maxThreads(), this.shortages);
	}

	public GatewayLimits limits() {
		return this.settings.limits();
	}

	public MemoryBudget budget() {
		return this.budget;
	}

	public Logins logins() {
		return this.logins;
	}

	public Casts casts() {
		return this.casts;
	}

	public BlockingThreads threads() {
		return this.threads;
	}

	public FailureLog log() {
		return this.log;
	}

	public Shortages shortages() {
		return this.shortages;
	}

	public Standing standingOf(Requester requester) {
		return this.whitelist.standingOf(requester);
	}

	/**
	 * Finds a request's function as the request arrives. A refusal waits for its turn.
	 * @param lease what the request holds, which is the execution's from now on
	 */
	public Execution resolve(Request.Invocation request, Requester requester, Dialect dialect, CallOptions options,
			Lease lease, Reception reception) {
		Resolution resolution = this.whitelist.resolve(request, requester, options);
		CallScope scope = new CallScope(this.budget, this.shortages, lease, reception.at());
		return new Execution(new Call(request, dialect, options, resolution, scope), this.settings.observer(),
				this.errors, reception.loop());
	}

	/** Tells whether another identity of the caller would be let in too. */
	public boolean isOpenTo(Call call, Identity identity) {
		Route route = call.resolution().route();
		return route != null && route.isOpenTo(call.requester().as(identity));
	}

	/**
	 * Tells whether this thread, which is ending a blocking call with an answer of this
	 * size, will run the next one itself if it invokes it now.
	 */
	public boolean tryKeepThread(Call next, int answerSize) {
		RpcFunction function = next.resolution().function();
		return function != null && laneOf(function, next).tryKeepThread(answerSize);
	}

	private BlockingThreads.Lane laneOf(RpcFunction function, Call call) {
		return this.threads.lane(function, call.kind(), call.resolution().standing());
	}

	/** Runs a call. For a cast, the result only says that it was accepted. */
	public Mono<BertResult> invoke(Execution execution) {
		Call call = resolvedNow(execution.call());
		BertError refusal = execution.begin(call) ? call.resolution().refusal() : Errors.CANCELLED;
		if (refusal != null) {
			return Mono.error(new Refusal(refusal));
		}
		Rate rate = limits().rate();
		return (rate != null) ? withinRate(execution, rate) : admit(execution);
	}

	/** An identity may expire while its request waits. */
	private Call resolvedNow(Call call) {
		if (!call.identity().isExpired()) {
			return call;
		}
		return new Call(call.request(), call.dialect(), call.options(),
				this.whitelist.resolve(call.request(), call.requester(), call.options()), call.scope());
	}

	private Mono<BertResult> withinRate(Execution execution, Rate rate) {
		Call call = execution.call();
		String key = call.identity().isAnonymous() ? "address:" + call.requester().network()
				: "principal:" + call.identity().name();
		return Mono.fromFuture(this.settings.rates().tryTake(key, rate), true)
			.flatMap((allowed) -> allowed ? admit(execution) : Mono.error(new Refusal(BertError.protocol(429, Errors
				.past("rate", "More than " + rate.count() + " calls in " + rate.period().toMillis() + " ms")))));
	}

	private Mono<BertResult> admit(Execution execution) {
		Call call = execution.call();
		RpcFunction function = Objects.requireNonNull(call.resolution().function());
		if (!hasRoomAtItsFunction(call)) {
			this.shortages.note(Shortages.Resource.MEMORY);
			return Mono.error(new Refusal(Errors.noMemory("more requests to " + call.describe())));
		}
		if (call.kind() == BertCall.Kind.CAST) {
			return function.check(call).then(Mono.fromSupplier(() -> {
				this.casts.start(execution, Mono.defer(() -> intercept(execution, call, 0)));
				return ACCEPTED;
			}));
		}
		return (function instanceof Logins) ? execution.invoke(function, call) : intercept(execution, call, 0);
	}

	private boolean hasRoomAtItsFunction(Call call) {
		long size = call.scope().requestSize();
		if (size <= Account.ALLOWANCE) {
			return true;
		}
		Lease part = Lease.tryOf(
				this.largeRequests.budgetOf(List.of(call.module(), call.function()), call.resolution().standing()),
				size);
		if (part != null) {
			call.keep(part);
		}
		return part != null;
	}

	private Mono<BertResult> intercept(Execution execution, BertCall passed, int index) {
		List<BertInterceptor> interceptors = this.settings.interceptors();
		if (index == interceptors.size()) {
			Resolution resolution = execution.call().resolution();
			return runOrPassOn(execution, passed, resolution.function(), resolution.moduleIndex());
		}
		try {
			return interceptors.get(index)
				.intercept(passed, (changed) -> Mono.defer(() -> intercept(execution, changed, index + 1)));
		}
		catch (Throwable ex) {
			return Mono.error(ErrorMapping.signallable(ex));
		}
	}

	/** Runs a function, and if it declines, that of the route's next module. */
	private Mono<BertResult> runOrPassOn(Execution execution, BertCall passed, @Nullable RpcFunction function,
			int index) {
		Call call = execution.call();
		List<RpcModule> modules = Objects.requireNonNull(call.resolution().route()).modules();
		Mono<BertResult> result = Mono.empty();
		if (function != null) {
			result = function.blocking() ? new BlockingInvocation(laneOf(function, call), execution, function, passed)
					: execution.invoke(function, passed);
		}
		return (index + 1 == modules.size()) ? result : result.switchIfEmpty(Mono.defer(() -> runOrPassOn(execution,
				passed, modules.get(index + 1).find(call.function(), call.arguments().size()), index + 1)));
	}

	@Override
	public void close() {
		this.casts.cutOffAll();
		this.callbacks.close();
		this.threads.close();
	}

}
