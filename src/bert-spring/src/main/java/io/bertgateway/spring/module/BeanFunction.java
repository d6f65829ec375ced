package io.bertgateway.spring.module;

import java.lang.reflect.Method;
import java.util.concurrent.CompletionException;

import org.jspecify.annotations.Nullable;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.core.context.SecurityContextImpl;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.rpc.module.FunctionSignature;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.internal.security.Identities;
import io.bertgateway.spring.internal.security.MethodSecurity;

/**
 * Calls a method as its caller, whom both of Spring Security's context holders then know.
 */
final class BeanFunction implements RpcFunction {

	private final String name;

	private final Method method;

	private final Parameters parameters;

	private final Results results;

	private final MethodSecurity.Invoker invoker;

	private final @Nullable Check validation;

	private final boolean blocking;

	private @Nullable BeanFunction predicate;

	BeanFunction(String name, Method method, Parameters parameters, Results results, MethodSecurity.Invoker invoker,
			@Nullable Check validation, boolean blocking) {
		this.name = name;
		this.method = method;
		this.parameters = parameters;
		this.results = results;
		this.invoker = invoker;
		this.validation = validation;
		this.blocking = blocking;
	}

	/** Lets Ernie's kind of predicate leave calls to the next module of the same name. */
	BeanFunction onlyIf(BeanFunction predicate) {
		if (predicate.method.getReturnType() != boolean.class) {
			throw new BertConfigurationException(
					predicate + " is the predicate of " + this + ", but does not return boolean",
					"Return boolean, or rename it");
		}
		this.predicate = predicate;
		return this;
	}

	String name() {
		return this.name;
	}

	int arity() {
		return this.parameters.arity();
	}

	FunctionSignature signature() {
		return new FunctionSignature(this.name, this.parameters.describe(), this.results.describe(),
				this.results.isSeries());
	}

	@Override
	public boolean blocking() {
		return this.blocking || (this.predicate != null && this.predicate.blocking);
	}

	@Override
	public boolean readsStream() {
		return this.parameters.readsStream();
	}

	@Override
	public boolean writesStream() {
		return this.results.isBytes();
	}

	// A deserializer or a validator of the user's may block, like the function that it
	// serves.
	@Override
	public Mono<Void> check(BertCall call) {
		if (this.predicate != null) {
			return Mono.empty();
		}
		Mono<Void> check = Mono.fromRunnable(() -> bind(call));
		boolean trivial = this.validation == null && call.arguments()
			.stream()
			.allMatch((term) -> term instanceof IntegerTerm || term instanceof AtomTerm);
		return (this.blocking && !trivial) ? check.subscribeOn(Schedulers.boundedElastic()) : check;
	}

	@Override
	public Mono<BertResult> invoke(BertCall call) {
		SecurityContextHolderStrategy holder = SecurityContextHolder.getContextHolderStrategy();
		SecurityContext security = new SecurityContextImpl(Identities.authenticationOf(call.identity()));
		holder.setContext(security);
		try {
			if (this.predicate != null && !Boolean.TRUE.equals(this.predicate.call(call))) {
				return Mono.empty();
			}
			return this.results.convert(call(call), call.dialect(),
					() -> ReactiveSecurityContextHolder.withSecurityContext(Mono.just(security)));
		}
		catch (Throwable ex) {
			return Mono.error((ex instanceof Error) ? new CompletionException(ex) : ex);
		}
		finally {
			// Clearing would make the next call pay for a new thread-local entry.
			holder.setContext(holder.createEmptyContext());
		}
	}

	private @Nullable Object call(BertCall call) throws Throwable {
		@Nullable Object[] arguments = bind(call);
		this.parameters.addStream(arguments, call);
		return this.invoker.invoke(arguments);
	}

	private @Nullable Object[] bind(BertCall call) {
		@Nullable Object[] arguments = this.parameters.bind(call);
		Violation violation = (this.validation != null) ? this.validation.check(arguments) : null;
		if (violation != null) {
			throw this.parameters.misfit(call, violation.parameter(), violation.message());
		}
		return arguments;
	}

	@Override
	public String toString() {
		return FunctionFactory.describe(this.method);
	}

	/** Validates the arguments of one method. */
	@FunctionalInterface
	interface Check {

		@Nullable Violation check(@Nullable Object[] arguments);

	}

	/**
	 * What is wrong with the parameter at an index, or with them all if that is negative.
	 */
	record Violation(int parameter, String message) {
	}

}
