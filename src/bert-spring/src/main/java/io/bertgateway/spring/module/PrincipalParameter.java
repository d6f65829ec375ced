package io.bertgateway.spring.module;

import java.security.Principal;

import org.springframework.core.MethodParameter;

/** A {@code Principal} or an {@code Authentication}. */
final class PrincipalParameter extends LoginParameter {

	@Override
	public boolean supports(MethodParameter parameter) {
		return Principal.class.isAssignableFrom(valueClassOf(parameter));
	}

	@Override
	public Source sourceFor(MethodParameter parameter) {
		return fitted(parameter, (call) -> call.identity().principal(), false);
	}

}
