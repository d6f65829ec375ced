package io.bertgateway.spring.module;

import org.springframework.core.MethodParameter;

import io.bertgateway.spring.internal.function.KotlinSignatures;

/** The last parameter of a suspending function, which {@link KotlinJoinpoint} fills. */
final class ContinuationParameter implements SuppliedParameter {

	@Override
	public boolean supports(MethodParameter parameter) {
		return KotlinSignatures.isContinuation(parameter);
	}

	@Override
	public Source sourceFor(MethodParameter parameter) {
		return (call) -> null;
	}

}
