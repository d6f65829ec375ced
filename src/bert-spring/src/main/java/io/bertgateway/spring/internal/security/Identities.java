package io.bertgateway.spring.internal.security;

import java.security.Principal;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.core.OAuth2Token;
import org.springframework.security.oauth2.server.resource.authentication.AbstractOAuth2TokenAuthenticationToken;
import org.springframework.util.ClassUtils;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.rpc.module.Identity;

/** Converts between Spring Security's authentications and the gateway's identities. */
public final class Identities {

	private static final boolean OAUTH2 = ClassUtils.isPresent(
			"org.springframework.security.oauth2.server.resource.authentication.AbstractOAuth2TokenAuthenticationToken",
			Identities.class.getClassLoader());

	private static final Authentication ANONYMOUS = new AnonymousAuthenticationToken("bert", "anonymous",
			AuthorityUtils.createAuthorityList("ROLE_ANONYMOUS"));

	private Identities() {
	}

	public static Identity of(Authentication authentication) {
		if (!authentication.isAuthenticated() || authentication instanceof AnonymousAuthenticationToken) {
			return Identity.ANONYMOUS;
		}
		List<String> authorities = authentication.getAuthorities()
			.stream()
			.map(GrantedAuthority::getAuthority)
			.filter(Objects::nonNull)
			.toList();
		return Identity.of(authentication, authorities).withExpiresAt(OAUTH2 ? OAuth2.expiryOf(authentication) : null);
	}

	public static Authentication authenticationOf(Identity identity) {
		Principal principal = identity.principal();
		if (principal instanceof Authentication authentication) {
			return authentication;
		}
		return (principal == null) ? ANONYMOUS : UsernamePasswordAuthenticationToken.authenticated(identity.name(),
				null, AuthorityUtils.createAuthorityList(identity.authorities()));
	}

	/** Maps a refusal by method security as one by the gateway itself. */
	public static @Nullable BertError mapRefusal(Throwable exception, BertCall call) {
		if (!(exception instanceof org.springframework.security.access.AccessDeniedException)
				&& !(exception instanceof AuthenticationException)) {
			return null;
		}
		return (call.identity().isAnonymous() || exception instanceof AuthenticationException)
				? BertError.protocol(401, call.describe() + " needs a login")
				: BertError.protocol(403, "This login has no access to " + call.describe());
	}

	private static final class OAuth2 {

		static @Nullable Instant expiryOf(Authentication authentication) {
			if (authentication instanceof AbstractOAuth2TokenAuthenticationToken<?> bearer) {
				return bearer.getToken().getExpiresAt();
			}
			return Stream.of(authentication.getCredentials(), authentication.getPrincipal())
				.filter(OAuth2Token.class::isInstance)
				.map((token) -> ((OAuth2Token) token).getExpiresAt())
				.filter(Objects::nonNull)
				.findFirst()
				.orElse(null);
		}

	}

}
