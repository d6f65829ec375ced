package io.bertgateway.spring.module;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;

import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ClassUtils;

import io.bertgateway.jackson.BertMapper;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.internal.function.FunctionDeclaration;
import io.bertgateway.spring.internal.function.KotlinSignatures;
import io.bertgateway.spring.internal.schema.FunctionSchemas;
import io.bertgateway.spring.internal.security.MethodSecurity;

/** Inspects a method once, and makes the functions that call it. */
final class FunctionFactory {

	private static final boolean VALIDATION = ClassUtils.isPresent("jakarta.validation.Validator",
			FunctionFactory.class.getClassLoader());

	private final BertMapper mapper;

	private final ParameterKinds kinds;

	private final MethodSecurity security;

	private final CallEnvironment environment;

	private final FunctionSchemas schemas;

	private final @Nullable BeanValidation validation;

	FunctionFactory(ApplicationContext context, BertMapper mapper) {
		PropertyNames names = new PropertyNames(mapper);
		this.mapper = mapper;
		this.schemas = new FunctionSchemas(mapper);
		this.kinds = new ParameterKinds(context, mapper, names);
		this.security = new MethodSecurity(context);
		this.environment = CallEnvironment.of(context);
		this.validation = VALIDATION ? new BeanValidation(context, names) : null;
	}

	List<Integer> aritiesOf(FunctionMethod method) {
		List<Integer> arities = this.kinds.aritiesOf(method);
		return (arities.size() > 1 && this.security.readsArguments(method.bean(), method.getMethod()))
				? List.of(arities.get(arities.size() - 1)) : arities;
	}

	/** Returns a function for each arity of a method. */
	List<BeanFunction> create(FunctionMethod method, String name, boolean blocking, String description,
			String moduleDescription) {
		Method invocable = method.invocable();
		if (KotlinDetector.isSuspendingFunction(invocable) || KotlinSignatures.isFlow(invocable.getReturnType())) {
			if (!KotlinSignatures.hasCoroutines() || !KotlinDetector.isKotlinReflectPresent()) {
				throw new BertConfigurationException(method + " uses coroutines, which cannot be called yet",
						"Add kotlin-reflect and kotlinx-coroutines-reactor");
			}
		}
		Results results = new Results(method, this.mapper, this.security, this.environment.holders());
		Parameters parameters = new Parameters(method, this.kinds, results.declared());
		if (parameters.readsInputStream() && !blocking) {
			throw new BertConfigurationException(method + " reads an InputStream on the event loop",
					"Remove blocking = false, or take a Flux<DataBuffer>");
		}
		FunctionWarnings.inspect(method, parameters, results, VALIDATION);
		MethodChecks checks = (this.validation != null) ? this.validation.checksFor(method, results.kind().deferred())
				: null;
		boolean needsThread = parameters.readsInputStream() || results.kind().blocking(blocking);
		List<Integer> arities = aritiesOf(method);
		if (!arities.equals(this.kinds.aritiesOf(method))) {
			FunctionWarnings.warn(method + " must be called with all its arguments, because its security rule"
					+ " would not see their defaults. Add @EnableMethodSecurity, or write overloads");
		}
		return arities.stream()
			.map((arity) -> new BeanFunction(
					new FunctionDeclaration(name, description, moduleDescription, parameters.arguments(arity),
							results.declared(), results.kind().delivery()),
					new BeanFunction.Steps(parameters, checks,
							this.security.invokerFor(method.bean(), method.getMethod(),
									joinpointOf(method, parameters, arity)),
							results),
					this.environment, this.schemas, needsThread))
			.toList();
	}

	private MethodSecurity.Joinpoint joinpointOf(FunctionMethod method, Parameters parameters, int arity) {
		Method invocable = method.invocable();
		if (KotlinSignatures.isReflected(invocable) && (KotlinDetector.isSuspendingFunction(invocable)
				|| KotlinSignatures.isFlow(invocable.getReturnType()) || arity < parameters.fullArity())) {
			return new KotlinJoinpoint(method, (parameter) -> parameters.isOmitted(parameter, arity),
					this.environment.holders());
		}
		return (target, arguments) -> {
			try {
				return invocable.invoke(target, arguments);
			}
			catch (InvocationTargetException ex) {
				throw ex.getTargetException();
			}
		};
	}

}
