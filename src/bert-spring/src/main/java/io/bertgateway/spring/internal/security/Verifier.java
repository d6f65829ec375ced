package io.bertgateway.spring.internal.security;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AbstractUserDetailsReactiveAuthenticationManager;
import org.springframework.security.authentication.AccountStatusException;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.authentication.InternalAuthenticationServiceException;
import org.springframework.security.authentication.ObservationAuthenticationManager;
import org.springframework.security.authentication.ObservationReactiveAuthenticationManager;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.authentication.ProviderNotFoundException;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.authentication.ReactiveAuthenticationManagerAdapter;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * One of the application's objects that can accept a token.
 *
 * @param source that object: a provider, a manager or a resolver of managers
 * @param manager the way to ask it
 */
record Verifier(Object source, ReactiveAuthenticationManager manager) {

	static Verifier of(AuthenticationProvider provider) {
		return new Verifier(provider, new ReactiveAuthenticationManagerAdapter(new ProviderManager(provider)));
	}

	/**
	 * Takes Spring's own manager apart. As a whole it would publish each login a second
	 * time, and with its secret.
	 */
	static List<Verifier> within(AuthenticationManager manager, Credential credential) {
		AuthenticationManager inner = Internals.field(manager, AuthenticationManager.class);
		if (manager instanceof ObservationAuthenticationManager && inner != null) {
			return within(inner, credential);
		}
		if (manager.getClass() != ProviderManager.class) {
			return List.of(new Verifier(manager, new ReactiveAuthenticationManagerAdapter(manager)));
		}
		List<Verifier> verifiers = new ArrayList<>();
		((ProviderManager) manager).getProviders()
			.stream()
			.filter(credential::isTakenBy)
			.forEach((provider) -> verifiers.add(of(provider)));
		if (inner != null) {
			verifiers.addAll(within(inner, credential));
		}
		return verifiers;
	}

	static List<Verifier> withinReactive(ReactiveAuthenticationManager manager, Credential credential) {
		Object source = sourceOf(manager);
		// A manager of user details would take a bearer token for a user's name.
		return (credential == Credential.BEARER && source instanceof AbstractUserDetailsReactiveAuthenticationManager)
				? List.of() : List.of(new Verifier(source, manager));
	}

	private static Object sourceOf(ReactiveAuthenticationManager manager) {
		ReactiveAuthenticationManager observed = (manager instanceof ObservationReactiveAuthenticationManager)
				? Internals.field(manager, ReactiveAuthenticationManager.class) : null;
		return (observed != null) ? observed : manager;
	}

	/**
	 * Returns the first authentication, nothing if no verifier takes such a token, or the
	 * failure.
	 */
	static Mono<Authentication> firstOf(List<Verifier> verifiers, Supplier<Authentication> request) {
		Mono<Authentication> result = Mono.empty();
		for (Verifier verifier : verifiers) {
			Mono<Authentication> next = Mono.defer(() -> verifier.manager.authenticate(request.get()))
				.subscribeOn(Schedulers.boundedElastic())
				.filter(Authentication::isAuthenticated)
				.onErrorComplete(ProviderNotFoundException.class);
			result = result.materialize()
				.flatMap((earlier) -> earlier.hasValue() ? Mono.justOrEmpty(earlier.get())
						: after(earlier.getThrowable(), next));
		}
		return result;
	}

	private static Mono<Authentication> after(@Nullable Throwable earlier, Mono<Authentication> next) {
		if (earlier == null) {
			return next;
		}
		// These are final in Spring's own manager too.
		if (earlier instanceof AccountStatusException || earlier instanceof InternalAuthenticationServiceException) {
			return Mono.error(earlier);
		}
		// The token may belong to a verifier that is down, whatever the others say.
		return next.onErrorMap((later) -> isRefusal(earlier) ? later : earlier).switchIfEmpty(Mono.error(earlier));
	}

	/** Tells a verdict on the token from a failure to reach one. */
	static boolean isRefusal(Throwable failure) {
		return failure instanceof AuthenticationException && !(failure instanceof AuthenticationServiceException);
	}

}
