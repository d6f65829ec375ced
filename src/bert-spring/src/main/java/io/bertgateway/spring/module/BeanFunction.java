package io.bertgateway.spring.module;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;
import org.springframework.security.core.context.SecurityContext;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.rpc.internal.schema.DescribedFunction;
import io.bertgateway.rpc.internal.schema.SchemaNode;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.BertResult;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.internal.function.DeclaredFunction;
import io.bertgateway.spring.internal.function.FunctionDeclaration;
import io.bertgateway.spring.internal.function.FunctionDeclaration.Delivery;
import io.bertgateway.spring.internal.schema.FunctionSchemas;
import io.bertgateway.spring.internal.security.MethodSecurity;

/**
 * Calls a method as its caller, whom both of Spring Security's context holders then know.
 */
final class BeanFunction implements DeclaredFunction, DescribedFunction {

	private final FunctionDeclaration declaration;

	private final int arity;

	private final Steps steps;

	private final CallEnvironment environment;

	private final CallEnvironment.Work<BertResult> answering = this::answer;

	private final FunctionSchemas schemas;

	private boolean blocking;

	private @Nullable BeanFunction predicate;

	BeanFunction(FunctionDeclaration declaration, Steps steps, CallEnvironment environment, FunctionSchemas schemas,
			boolean blocking) {
		this.declaration = declaration;
		this.arity = declaration.parameters().size();
		this.steps = steps;
		this.environment = environment;
		this.schemas = schemas;
		this.blocking = blocking;
	}

	/** Lets Ernie's kind of predicate leave calls to the next module of the same name. */
	BeanFunction onlyIf(BeanFunction predicate) {
		if (predicate.method().getReturnType() != boolean.class) {
			throw new BertConfigurationException(
					predicate + " is the predicate of " + this + ", but does not return boolean",
					"Return boolean, or rename it");
		}
		this.predicate = predicate;
		this.blocking |= predicate.blocking;
		return this;
	}

	@Override
	public FunctionDeclaration declaration() {
		return this.declaration;
	}

	@Override
	public SchemaNode schema() {
		return this.schemas.of(this);
	}

	@Override
	public String moduleDescription() {
		return this.declaration.moduleDescription();
	}

	String name() {
		return this.declaration.name();
	}

	int arity() {
		return this.arity;
	}

	Method method() {
		return Objects.requireNonNull(this.declaration.result().source().getMethod());
	}

	/** Tells whether this is a shorter form of a method that has default arguments. */
	boolean usesDefaults() {
		return this.arity < this.steps.parameters().fullArity();
	}

	@Override
	public boolean blocking() {
		return this.blocking;
	}

	@Override
	public boolean readsStream() {
		return this.steps.parameters().readsStream();
	}

	@Override
	public boolean writesStream() {
		return this.declaration.delivery() == Delivery.BYTES;
	}

	// A deserializer or a validator of the user's may block, like the function that it
	// serves.
	@Override
	public Mono<Void> check(BertCall call) {
		if (this.predicate != null) {
			return Mono.empty();
		}
		boolean trivial = this.steps.checks() == null && call.arguments()
			.stream()
			.allMatch((term) -> term instanceof IntegerTerm || term instanceof AtomTerm);
		boolean needsThread = this.blocking && !trivial;
		Mono<Void> check = Mono.defer(() -> this.environment.run(call, needsThread, (same, caller) -> {
			bind(same);
			return Mono.empty();
		}));
		return needsThread ? check.subscribeOn(Schedulers.boundedElastic()) : check;
	}

	@Override
	public Mono<BertResult> invoke(BertCall call) {
		return this.environment.run(call, this.blocking, this.answering);
	}

	private Mono<BertResult> answer(BertCall call, SecurityContext caller) throws Throwable {
		if (this.predicate != null && !Boolean.TRUE.equals(this.predicate.call(call))) {
			return Mono.empty();
		}
		return this.steps.results().convert(call(call), call.dialect(), caller);
	}

	private @Nullable Object call(BertCall call) throws Throwable {
		@Nullable Object[] arguments = bind(call);
		this.steps.parameters().addStream(arguments, call);
		Object result = this.steps.invoker().invoke(arguments);
		MethodChecks checks = this.steps.checks();
		if (checks != null) {
			checks.checkResult(result);
		}
		return result;
	}

	private @Nullable Object[] bind(BertCall call) {
		Parameters parameters = this.steps.parameters();
		@Nullable Object[] arguments = parameters.bind(call, this.arity);
		MethodChecks checks = this.steps.checks();
		List<MethodChecks.Violation> violations = (checks != null) ? checks.violationsOf(arguments) : List.of();
		if (!violations.isEmpty()) {
			violations.stream()
				.filter((violation) -> violation.parameter() < 0
						|| !parameters.isOmitted(violation.parameter(), this.arity))
				.min(MethodChecks.Violation.ORDER)
				.ifPresent((violation) -> {
					throw parameters.misfit(call, violation.parameter(), violation.message());
				});
		}
		return arguments;
	}

	@Override
	public String toString() {
		return FunctionMethod.describe(method());
	}

	/** What a call passes through, in order. */
	record Steps(Parameters parameters, @Nullable MethodChecks checks, MethodSecurity.Invoker invoker,
			Results results) {
	}

}
