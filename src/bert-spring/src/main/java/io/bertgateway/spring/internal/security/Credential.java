package io.bertgateway.spring.internal.security;

import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;

/** The kinds of token that Spring Security is asked about. */
enum Credential {

	BEARER("bearer tokens"), PASSWORD("passwords");

	private final String plural;

	Credential(String plural) {
		this.plural = plural;
	}

	boolean isTakenBy(AuthenticationProvider provider) {
		return (this == PASSWORD) ? provider.supports(UsernamePasswordAuthenticationToken.class)
				: SecuritySetup.RESOURCE_SERVER && BearerTokens.areTakenBy(provider);
	}

	@Override
	public String toString() {
		return this.plural;
	}

}
