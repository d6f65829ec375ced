package io.bertgateway.spring.module;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.MethodParameter;
import org.springframework.security.core.annotation.CurrentSecurityContext;
import org.springframework.security.core.context.SecurityContext;

/** A {@code SecurityContext}, or what {@code @CurrentSecurityContext} takes from it. */
final class SecurityContextParameter extends LoginParameter {

	private final BeanFactory beans;

	SecurityContextParameter(BeanFactory beans) {
		this.beans = beans;
	}

	@Override
	public boolean supports(MethodParameter parameter) {
		return SecurityContext.class.isAssignableFrom(valueClassOf(parameter))
				|| find(parameter, CurrentSecurityContext.class) != null;
	}

	@Override
	public Source sourceFor(MethodParameter parameter) {
		CurrentSecurityContext annotation = find(parameter, CurrentSecurityContext.class);
		return (annotation == null) ? fitted(parameter, SecurityHolders::contextOf, false)
				: fitted(parameter, evaluating(annotation.expression(), SecurityHolders::contextOf, this.beans),
						annotation.errorOnInvalidType());
	}

}
