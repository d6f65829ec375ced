package io.bertgateway.spring.module;

import java.util.Objects;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.MethodParameter;
import org.springframework.security.core.annotation.AuthenticationPrincipal;

import io.bertgateway.spring.internal.security.Identities;

/** The user behind the caller's authentication. */
final class AuthenticationPrincipalParameter extends LoginParameter {

	private final BeanFactory beans;

	AuthenticationPrincipalParameter(BeanFactory beans) {
		this.beans = beans;
	}

	@Override
	public boolean supports(MethodParameter parameter) {
		return find(parameter, AuthenticationPrincipal.class) != null;
	}

	@Override
	public Source sourceFor(MethodParameter parameter) {
		AuthenticationPrincipal annotation = Objects.requireNonNull(find(parameter, AuthenticationPrincipal.class));
		Source user = (call) -> call.identity().isAnonymous() ? null
				: Identities.authenticationOf(call.identity()).getPrincipal();
		return fitted(parameter, evaluating(annotation.expression(), user, this.beans),
				annotation.errorOnInvalidType());
	}

}
