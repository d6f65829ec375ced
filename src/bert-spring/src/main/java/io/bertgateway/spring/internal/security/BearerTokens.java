package io.bertgateway.spring.internal.security;

import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.server.resource.InvalidBearerTokenException;
import org.springframework.security.oauth2.server.resource.authentication.AbstractOAuth2TokenAuthenticationToken;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.security.oauth2.server.resource.authentication.OpaqueTokenAuthenticationProvider;
import org.springframework.security.oauth2.server.resource.authentication.OpaqueTokenReactiveAuthenticationManager;
import org.springframework.security.oauth2.server.resource.introspection.OpaqueTokenAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.introspection.OpaqueTokenIntrospector;
import org.springframework.security.oauth2.server.resource.introspection.ReactiveOpaqueTokenAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.introspection.ReactiveOpaqueTokenIntrospector;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** What needs Spring Security's resource server, which is optional. */
final class BearerTokens {

	private BearerTokens() {
	}

	static AbstractAuthenticationToken request(String token) {
		return new BearerTokenAuthenticationToken(token);
	}

	static boolean areTakenBy(AuthenticationProvider provider) {
		return provider.supports(BearerTokenAuthenticationToken.class);
	}

	/** A token that is bound to a key counts only with a proof of that key (RFC 9449). */
	static void refuseIfBound(Authentication authentication) {
		if (authentication instanceof AbstractOAuth2TokenAuthenticationToken<?> token
				&& token.getTokenAttributes().get("cnf") instanceof Map<?, ?> confirmation
				&& confirmation.get("jkt") != null) {
			throw new InvalidBearerTokenException("The token is bound to a key by DPoP");
		}
	}

	static boolean passesOverIntrospector(Verifier verifier, SecurityBeans beans) {
		return beans.passesOver(verifier, OpaqueTokenIntrospector.class, ReactiveOpaqueTokenIntrospector.class);
	}

	/** Returns a verifier for the introspector bean, unless one of the others has it. */
	static @Nullable Verifier introspecting(SecurityBeans beans, List<Verifier> others) {
		Object introspector = beans.choose(OpaqueTokenIntrospector.class, ReactiveOpaqueTokenIntrospector.class);
		if (introspector == null || others.stream()
			.map(Verifier::source)
			.anyMatch((source) -> source instanceof OpaqueTokenAuthenticationProvider
					|| source instanceof OpaqueTokenReactiveAuthenticationManager)) {
			return null;
		}
		OpaqueTokenReactiveAuthenticationManager manager = new OpaqueTokenReactiveAuthenticationManager(
				(introspector instanceof ReactiveOpaqueTokenIntrospector reactive) ? reactive : (token) -> Mono
					.fromSupplier(() -> ((OpaqueTokenIntrospector) introspector).introspect(token)));
		Object converter = beans.choose(OpaqueTokenAuthenticationConverter.class,
				ReactiveOpaqueTokenAuthenticationConverter.class);
		if (converter instanceof ReactiveOpaqueTokenAuthenticationConverter reactive) {
			manager.setAuthenticationConverter(reactive);
		}
		else if (converter instanceof OpaqueTokenAuthenticationConverter blocking) {
			manager.setAuthenticationConverter(
					(token, principal) -> Mono.fromSupplier(() -> blocking.convert(token, principal))
						.subscribeOn(Schedulers.boundedElastic()));
		}
		return new Verifier(manager, manager);
	}

}
