package io.bertgateway.spring.internal.security;

import java.security.Principal;
import java.time.Instant;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.oauth2.core.ClaimAccessor;
import org.springframework.security.oauth2.core.OAuth2Token;
import org.springframework.security.oauth2.server.resource.authentication.AbstractOAuth2TokenAuthenticationToken;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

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
		Identity identity = Identity.of(authentication, namesOf(authentication.getAuthorities()))
			.withExpiresAt(OAUTH2 ? OAuth2.expiryOf(authentication) : null);
		return StringUtils.hasText(authentication.getName()) ? identity : identity.withName(nameFor(authentication));
	}

	/** A token without a subject is a principal of its own. */
	private static String nameFor(Authentication nameless) {
		String content = OAUTH2 ? OAuth2.contentOf(nameless) : null;
		return "token-"
				+ ((content != null) ? HexFormat.of().formatHex(Tokens.digest(content), 0, 12) : UUID.randomUUID());
	}

	/**
	 * Adds the authorities that the application's role hierarchy implies, if it has one.
	 */
	public static Identity withImplied(Identity identity, @Nullable RoleHierarchy hierarchy) {
		Principal principal = identity.principal();
		if (hierarchy == null || principal == null) {
			return identity;
		}
		List<String> reachable = namesOf(
				hierarchy.getReachableGrantedAuthorities(AuthorityUtils.createAuthorityList(identity.authorities())));
		return Identity.of(principal, reachable)
			.withName(identity.name())
			.withAuthData(identity.authData())
			.withExpiresAt(identity.expiresAt());
	}

	private static List<String> namesOf(Collection<? extends GrantedAuthority> authorities) {
		return authorities.stream().map(GrantedAuthority::getAuthority).filter(Objects::nonNull).toList();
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
			return tokensOf(authentication).map(OAuth2Token::getExpiresAt)
				.filter(Objects::nonNull)
				.findFirst()
				.orElse(null);
		}

		/** Leaves out a JWT's signature, which its holder can spell in several ways. */
		static @Nullable String contentOf(Authentication authentication) {
			return tokensOf(authentication).findFirst()
				.map((token) -> (token instanceof ClaimAccessor jwt) ? new TreeMap<>(jwt.getClaims()).toString()
						: token.getTokenValue())
				.orElse(null);
		}

		private static Stream<OAuth2Token> tokensOf(Authentication authentication) {
			if (authentication instanceof AbstractOAuth2TokenAuthenticationToken<?> bearer) {
				return Stream.of(bearer.getToken());
			}
			return Stream.of(authentication.getCredentials(), authentication.getPrincipal())
				.filter(OAuth2Token.class::isInstance)
				.map(OAuth2Token.class::cast);
		}

	}

}
