package io.bertgateway.spring.security;

import jakarta.servlet.http.HttpServletRequest;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;

/**
 * Matches the gateway's routes in a servlet application, as {@link BertRouteMatcher} does
 * in WebFlux.
 */
public final class BertRequestMatcher implements RequestMatcher {

	private final RequestMatcher paths = PathPatternRequestMatcher.withDefaults().matcher("/bert/**");

	@Override
	public boolean matches(HttpServletRequest request) {
		return this.paths.matches(request);
	}

}
