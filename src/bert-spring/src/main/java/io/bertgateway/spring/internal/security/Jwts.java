package io.bertgateway.spring.internal.security;

import java.util.Collection;
import java.util.List;

import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.core.DelegatingOAuth2TokenValidator;
import org.springframework.security.oauth2.core.OAuth2TokenValidator;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtTimestampValidator;
import org.springframework.security.oauth2.jwt.JwtTypeValidator;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationProvider;
import org.springframework.security.oauth2.server.resource.authentication.JwtReactiveAuthenticationManager;
import org.springframework.security.oauth2.server.resource.authentication.ReactiveJwtAuthenticationConverter;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** What needs Spring Security's support for JWTs, which is optional. */
final class Jwts {

	private Jwts() {
	}

	static boolean passesOverDecoder(Verifier verifier, SecurityBeans beans) {
		return beans.passesOver(verifier, JwtDecoder.class, ReactiveJwtDecoder.class);
	}

	/** Returns a verifier for the decoder bean, unless one of the others decodes. */
	static @Nullable Verifier decoding(SecurityBeans beans, List<Verifier> others) {
		Object decoder = beans.choose(JwtDecoder.class, ReactiveJwtDecoder.class);
		if (decoder == null || others.stream().anyMatch((other) -> decoderOf(other.source()) != null)) {
			return null;
		}
		JwtReactiveAuthenticationManager manager = new JwtReactiveAuthenticationManager(
				(decoder instanceof ReactiveJwtDecoder reactive) ? reactive
						: (token) -> Mono.fromSupplier(() -> ((JwtDecoder) decoder).decode(token)));
		Object converter = beans.choose(JwtAuthenticationConverter.class, ReactiveJwtAuthenticationConverter.class);
		if (converter instanceof ReactiveJwtAuthenticationConverter reactive) {
			manager.setJwtAuthenticationConverter(reactive);
		}
		else if (converter instanceof JwtAuthenticationConverter blocking) {
			manager.setJwtAuthenticationConverter(
					(jwt) -> Mono.fromSupplier(() -> blocking.convert(jwt)).subscribeOn(Schedulers.boundedElastic()));
		}
		return new Verifier(decoder, manager);
	}

	/** Tells whether a verifier is seen to check neither the issuer nor the audience. */
	static boolean takesAnySignedToken(Verifier verifier) {
		return checksNoClaim(Internals.field(decoderOf(verifier.source()), OAuth2TokenValidator.class));
	}

	private static @Nullable Object decoderOf(Object source) {
		if (source instanceof JwtAuthenticationProvider) {
			return Internals.field(source, JwtDecoder.class);
		}
		if (source instanceof JwtReactiveAuthenticationManager) {
			return Internals.field(source, ReactiveJwtDecoder.class);
		}
		return (source instanceof JwtDecoder || source instanceof ReactiveJwtDecoder) ? source : null;
	}

	private static boolean checksNoClaim(@Nullable Object validator) {
		if (validator instanceof DelegatingOAuth2TokenValidator) {
			Collection<?> parts = Internals.field(validator, Collection.class);
			return parts != null && parts.stream().allMatch(Jwts::checksNoClaim);
		}
		return validator instanceof JwtTimestampValidator || validator instanceof JwtTypeValidator || Internals
			.descendsFrom(validator, "org.springframework.security.oauth2.jwt.X509CertificateThumbprintValidator");
	}

}
