package io.bertgateway.spring.module;

import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;

import io.bertgateway.rpc.module.BertCall;

/** A kind of parameter that the gateway supplies, and that no caller can set. */
interface SuppliedParameter {

	boolean supports(MethodParameter parameter);

	Source sourceFor(MethodParameter parameter);

	/** Gives one parameter its value. */
	@FunctionalInterface
	interface Source {

		@Nullable Object valueFor(BertCall call);

	}

}
