package io.bertgateway.spring.module;

import org.springframework.core.MethodParameter;

import io.bertgateway.rpc.module.BertCall;

/** The request itself. */
final class CallParameter implements SuppliedParameter {

	@Override
	public boolean supports(MethodParameter parameter) {
		return parameter.getParameterType() == BertCall.class;
	}

	@Override
	public Source sourceFor(MethodParameter parameter) {
		return (call) -> call;
	}

}
