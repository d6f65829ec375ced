package io.bertgateway.rpc.internal.dispatch;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

import io.bertgateway.core.ListTerm;
import io.bertgateway.rpc.BertError;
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

	private final Logins logins;

	private final Whitelist whitelist;

	private final ErrorMapping errors;

	private final Callbacks callbacks;

	private final Casts casts;

	private final BlockingThreads threads;

	public Dispatcher(DispatchSettings settings) {
		this.settings = settings;
		this.logins = new Logins(settings.authenticator(), settings.rates(), settings.limits(), this.log);
		this.whitelist = new Whitelist(settings.routes(), this.logins);
		this.errors = new ErrorMapping(settings.mappers(), settings.errorDetail(), this.log);
		this.callbacks = new Callbacks(settings.callbacks(), settings.limits(), this.log);
		this.casts = new Casts(settings.limits(), this.errors, this.callbacks);
		this.threads = new BlockingThreads(settings.limits().maxThreads());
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

	/** Finds a call's function as the call arrives. A refusal waits for its turn. */
	public void resolve(Call call) {
		this.whitelist.resolve(call);
		this.callbacks.check(call);
	}

	/**
	 * Returns the lane whose thread may run all of {@link #invoke}, if the call needs
	 * one.
	 */
	public BlockingThreads.@Nullable Lane laneOf(Call call) {
		RpcFunction function = call.target;
		return (call.refusal == null && function != null && function.blocking() && call.kind() == BertCall.Kind.CALL)
				? this.threads.lane(function, call.kind()) : null;
	}

	/** Tells whether another identity of the caller would be let in too. */
	public boolean isOpenTo(Call call, Identity identity) {
		return call.route != null && call.route.isOpenTo(call.caller().as(identity));
	}

	/** Runs a resolved call. For a cast, the result only says that it was accepted. */
	public Mono<BertResult> invoke(Call call) {
		call.invoked = true;
		call.observed = this.settings.observer().start(call);
		if (call.route != null && call.identity().isExpired()) {
			Whitelist.checkAccess(call, call.route);
		}
		if (call.refusal != null) {
			return Mono.error(new Refusal(call.refusal));
		}
		Rate rate = this.settings.limits().rate();
		return (rate != null) ? withinRate(call, rate) : admit(call);
	}

	/**
	 * Ends the measurement of a request, also of one that never got to run.
	 * @return the end of the work if this is an accepted cast, which is measured until
	 * then
	 */
	public @Nullable Mono<Void> end(Call call, @Nullable BertError error) {
		Mono<Void> castEnd = call.castEnd;
		if (castEnd == null) {
			(call.invoked ? call.observed : this.settings.observer().start(call)).stop(error);
		}
		return castEnd;
	}

	public BertError errorFor(Throwable failure, Call call) {
		return this.errors.map(failure, call);
	}

	private Mono<BertResult> withinRate(Call call, Rate rate) {
		String key = call.identity().isAnonymous() ? "address:" + call.caller().network()
				: "principal:" + call.identity().name();
		return Mono.fromFuture(this.settings.rates().tryTake(key, rate), true)
			.flatMap((allowed) -> allowed ? admit(call) : Mono.error(new Refusal(BertError.protocol(429, Errors
				.past("rate", "More than " + rate.count() + " calls in " + rate.period().toMillis() + " ms")))));
	}

	private Mono<BertResult> admit(Call call) {
		RpcFunction function = Objects.requireNonNull(call.target);
		if (call.kind() == BertCall.Kind.CAST) {
			return function.check(call).then(Mono.fromSupplier(() -> {
				this.casts.start(call, Mono.defer(() -> intercept(call, call, 0)));
				return ACCEPTED;
			}));
		}
		return Whitelist.isBuiltIn(call) ? apply(call, function, call) : intercept(call, call, 0);
	}

	private Mono<BertResult> intercept(Call original, BertCall call, int index) {
		List<BertInterceptor> interceptors = this.settings.interceptors();
		if (index == interceptors.size()) {
			return shadowed(original, call, Objects.requireNonNull(original.target), original.targetIndex);
		}
		try {
			return interceptors.get(index)
				.intercept(call, (passed) -> Mono.defer(() -> intercept(original, passed, index + 1)));
		}
		catch (Throwable ex) {
			return Mono.error(ErrorMapping.signallable(ex));
		}
	}

	/** Runs a function, and if it declines, that of the route's next module. */
	private Mono<BertResult> shadowed(Call original, BertCall call, @Nullable RpcFunction function, int index) {
		List<RpcModule> modules = Objects.requireNonNull(original.route).modules();
		Mono<BertResult> result = Mono.empty();
		if (function != null) {
			result = (function.blocking() && !original.mayBlockHere()) ? onThread(original, function, call)
					: apply(original, function, call);
		}
		return (index + 1 == modules.size()) ? result : result.switchIfEmpty(Mono.defer(() -> shadowed(original, call,
				modules.get(index + 1).find(original.function(), original.arguments().size()), index + 1)));
	}

	private Mono<BertResult> onThread(Call original, RpcFunction function, BertCall call) {
		BlockingThreads.Lane lane = this.threads.lane(function, original.kind());
		return Mono.<Mono<BertResult>>create((sink) -> {
			AtomicBoolean settled = new AtomicBoolean();
			Runnable attempt = () -> {
				if (!settled.get()) {
					original.clock().markStarted();
					Mono<BertResult> result = apply(original, function, call);
					settled.set(true);
					sink.success(result);
				}
			};
			Runnable task = () -> {
				if (!original.runBlocking(attempt)) {
					sink.error(new Refusal(Errors.CANCELLED));
				}
			};
			sink.onCancel(() -> {
				lane.withdraw(task);
				if (!settled.getAndSet(true)) {
					original.interrupt();
				}
			});
			original.clock().markQueued();
			lane.submit(task);
		}).flatMap(Function.identity());
	}

	private static Mono<BertResult> apply(Call original, RpcFunction function, BertCall call) {
		try {
			return original.observed.invoke(function, call);
		}
		catch (Throwable ex) {
			return Mono.error(ErrorMapping.signallable(ex));
		}
	}

	@Override
	public void close() {
		this.casts.abortAll();
		this.callbacks.close();
		this.threads.close();
	}

}
