package io.bertgateway.spring.security;

import java.util.regex.MatchResult;

import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatcher;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatchers;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/**
 * Matches the gateway's routes, for a security filter chain that leaves their callers to
 * the gateway's own checks.
 */
public final class BertRouteMatcher implements ServerWebExchangeMatcher {

	private final ServerWebExchangeMatcher paths = ServerWebExchangeMatchers.pathMatchers("/bert/**");

	@Override
	public Mono<MatchResult> matches(ServerWebExchange exchange) {
		return this.paths.matches(exchange);
	}

}
