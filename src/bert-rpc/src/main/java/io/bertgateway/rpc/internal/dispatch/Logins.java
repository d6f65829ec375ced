package io.bertgateway.rpc.internal.dispatch;

import java.security.cert.X509Certificate;
import java.util.List;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.limits.Rate;
import io.bertgateway.rpc.limits.RateStore;
import io.bertgateway.rpc.module.Authenticator;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.FunctionSignature;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.module.RpcModule;

/** {@code Auth.auth}, and the throttling that all logins share. */
public final class Logins implements RpcModule, RpcFunction {

	private static final BertResult OK = BertResult.of(Term.atom("ok"));

	private static final BertError REFUSED = BertError.protocol(401, "The token was refused");

	private static final BertError THROTTLED = BertError.protocol(429,
			Errors.past("login-failure-rate", "Too many logins from this address have failed"));

	private final Authenticator authenticator;

	private final RateStore rates;

	private final GatewayLimits limits;

	private final FailureLog log;

	Logins(Authenticator authenticator, RateStore rates, GatewayLimits limits, FailureLog log) {
		this.authenticator = authenticator;
		this.rates = rates;
		this.limits = limits;
		this.log = log;
	}

	@Override
	public @Nullable RpcFunction find(String name, int arity) {
		return (name.equals(BuiltInNames.AUTH_FUNCTION) && arity == 1) ? this : null;
	}

	@Override
	public List<FunctionSignature> signatures() {
		return List.of(new FunctionSignature(BuiltInNames.AUTH_FUNCTION,
				List.of(new FunctionSignature.Parameter("token", FunctionSignature.ANY_TYPE)), "ok", false));
	}

	@Override
	public Mono<Void> check(BertCall call) {
		return Mono.error(notACall());
	}

	@Override
	public Mono<BertResult> invoke(BertCall request) {
		Call call = (Call) request;
		if (!call.isLogin()) {
			return Mono.error(notACall());
		}
		return login(call.arguments().get(0), call.requester()).map((identity) -> {
			call.scope().logIn(identity);
			return OK;
		});
	}

	private static Refusal notACall() {
		return new Refusal(BertError.protocol(401, "Auth.auth logs in only as a call"));
	}

	/** Returns the caller's new identity, or fails with a {@link BertRpcException}. */
	public Mono<Identity> login(Term token, Requester caller) {
		return attempt(caller, () -> this.authenticator.login(token, caller.identity(), caller.address()));
	}

	/**
	 * Runs any check of credentials likewise. One that gives nothing has refused them.
	 */
	public Mono<Identity> attempt(Requester caller, Supplier<Mono<Identity>> check) {
		String key = "login:" + caller.network();
		Rate rate = this.limits.loginFailureRate();
		return Mono.fromFuture(() -> this.rates.hasToken(key, rate), true).flatMap((allowed) -> {
			if (!allowed) {
				return Mono.error(new Refusal(THROTTLED));
			}
			// Attempts side by side leave the bucket in debt, so the rate holds.
			return guarded(Mono.defer(check)).filter((identity) -> !identity.isExpired())
				.switchIfEmpty(Mono.error(() -> new Refusal(REFUSED)))
				.doOnError(Logins::isRefusal, (refusal) -> this.rates.take(key, rate))
				// The check outlives a caller who hangs up, so that a refusal still
				// counts.
				.cache();
		});
	}

	/** A login that could not be checked says nothing of its token. */
	private static boolean isRefusal(Throwable failure) {
		return failure instanceof BertRpcException refusal && !refusal.error().type().equals(BertError.SERVER)
				&& !refusal.error().type().equals(BertError.PROXY);
	}

	/** Returns the owner of a verified certificate, who may be anonymous. */
	public Mono<Identity> identify(X509Certificate certificate) {
		return guarded(Mono.defer(() -> this.authenticator.identify(certificate))).onErrorComplete()
			.defaultIfEmpty(Identity.ANONYMOUS);
	}

	// The message of a failure here may quote the token, so nobody gets to see it.
	private Mono<Identity> guarded(Mono<Identity> attempt) {
		return attempt.timeout(this.limits.callTimeout())
			.onErrorMap((failure) -> !(failure instanceof BertRpcException),
					(failure) -> new Refusal(BertError.server(503, "The login could not be checked (log id "
							+ this.log.addWithoutMessages("A login", failure) + ")")));
	}

}
