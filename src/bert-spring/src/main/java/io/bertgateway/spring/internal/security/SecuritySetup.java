package io.bertgateway.spring.internal.security;

import java.nio.file.ProviderNotFoundException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.security.authentication.AbstractUserDetailsReactiveAuthenticationManager;
import org.springframework.security.authentication.AccountStatusException;
import org.springframework.security.authentication.AccountStatusUserDetailsChecker;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.authentication.ReactiveAuthenticationManagerAdapter;
import org.springframework.security.authentication.UserDetailsRepositoryReactiveAuthenticationManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.userdetails.ReactiveUserDetailsService;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.core.userdetails.UsernameNotFoundException;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationProvider;
import org.springframework.security.oauth2.server.resource.authentication.JwtReactiveAuthenticationManager;
import org.springframework.security.oauth2.server.resource.authentication.OpaqueTokenAuthenticationProvider;
import org.springframework.security.oauth2.server.resource.authentication.OpaqueTokenReactiveAuthenticationManager;
import org.springframework.security.oauth2.server.resource.authentication.ReactiveJwtAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.authentication.ReactiveJwtAuthenticationConverterAdapter;
import org.springframework.security.oauth2.server.resource.introspection.OpaqueTokenAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.introspection.OpaqueTokenIntrospector;
import org.springframework.security.oauth2.server.resource.introspection.ReactiveOpaqueTokenAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.introspection.ReactiveOpaqueTokenIntrospector;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

/** The ways to log in that the application's Spring Security beans offer. */
final class SecuritySetup {

	private static final boolean RESOURCE_SERVER = isPresent(
			"org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken");

	private static final boolean JWT = isPresent("org.springframework.security.oauth2.jwt.JwtDecoder");

	private final List<ReactiveAuthenticationManager> forPasswords = new ArrayList<>();

	private final List<ReactiveAuthenticationManager> forBearers = new ArrayList<>();

	private final @Nullable ReactiveUserDetailsService users;

	SecuritySetup(BeanFactory beans) {
		this.users = usersOf(beans);
		if (RESOURCE_SERVER && JWT) {
			ResourceServer.addJwt(beans, this.forBearers);
		}
		if (RESOURCE_SERVER) {
			ResourceServer.addOpaque(beans, this.forBearers);
		}
		beans.getBeanProvider(ReactiveAuthenticationManager.class).orderedStream().forEach(this.forPasswords::add);
		beans.getBeanProvider(AuthenticationManager.class)
			.orderedStream()
			.forEach((manager) -> this.forPasswords.add(new ReactiveAuthenticationManagerAdapter(manager)));
		if (this.forPasswords.isEmpty()) {
			beans.getBeanProvider(AuthenticationProvider.class)
				.orderedStream()
				.forEach((provider) -> this.forPasswords.add(adapt(provider)));
		}
		// A manager of user details would take a bearer token for a user's name.
		this.forPasswords.stream()
			.filter((manager) -> !(manager instanceof AbstractUserDetailsReactiveAuthenticationManager))
			.forEach(this.forBearers::add);
		// An application's own manager may add checks, which its bare user store would
		// get round.
		if (this.forPasswords.isEmpty() && this.users != null) {
			UserDetailsRepositoryReactiveAuthenticationManager manager = new UserDetailsRepositoryReactiveAuthenticationManager(
					this.users);
			beans.getBeanProvider(PasswordEncoder.class).ifUnique(manager::setPasswordEncoder);
			this.forPasswords.add(manager);
		}
	}

	private static boolean isPresent(String className) {
		return ClassUtils.isPresent(className, SecuritySetup.class.getClassLoader());
	}

	private static @Nullable ReactiveUserDetailsService usersOf(BeanFactory beans) {
		ReactiveUserDetailsService reactive = beans.getBeanProvider(ReactiveUserDetailsService.class).getIfUnique();
		UserDetailsService blocking = beans.getBeanProvider(UserDetailsService.class).getIfUnique();
		return (reactive != null || blocking == null) ? reactive
				: (name) -> Mono.fromSupplier(() -> blocking.loadUserByUsername(name))
					.subscribeOn(Schedulers.boundedElastic())
					.onErrorComplete(UsernameNotFoundException.class);
	}

	private static ReactiveAuthenticationManager adapt(AuthenticationProvider provider) {
		return new ReactiveAuthenticationManagerAdapter(new ProviderManager(provider));
	}

	/**
	 * Returns the authentication, nothing if no manager takes such a token, or the
	 * refusal.
	 */
	Mono<Authentication> authenticate(Term token) {
		if (token instanceof TupleTerm pair && pair.size() == 2) {
			String user = Tokens.textOf(pair.get(0));
			String password = Tokens.textOf(pair.get(1));
			return (user == null || password == null) ? Mono.empty() : firstOf(this.forPasswords,
					() -> UsernamePasswordAuthenticationToken.unauthenticated(user, password));
		}
		String bearer = Tokens.textOf(token);
		return (RESOURCE_SERVER && StringUtils.hasText(bearer))
				? firstOf(this.forBearers, () -> ResourceServer.bearer(bearer)) : Mono.empty();
	}

	private static Mono<Authentication> firstOf(List<ReactiveAuthenticationManager> managers,
			Supplier<Authentication> request) {
		Mono<Authentication> result = Mono.empty();
		for (ReactiveAuthenticationManager manager : managers) {
			Mono<Authentication> next = Mono.defer(() -> manager.authenticate(request.get()))
				.subscribeOn(Schedulers.boundedElastic())
				.filter(Authentication::isAuthenticated)
				.onErrorComplete(ProviderNotFoundException.class);
			// As in Spring's own manager, a locked or disabled account is final.
			result = result.materialize().flatMap((earlier) -> {
				Throwable refusal = earlier.getThrowable();
				if (earlier.hasValue() || refusal instanceof AccountStatusException) {
					return Mono.just(earlier).dematerialize();
				}
				return (refusal != null) ? next.switchIfEmpty(Mono.error(refusal)) : next;
			});
		}
		return result;
	}

	/**
	 * Returns the user of a certificate's name, if there is a user store and it has one.
	 */
	Mono<Authentication> findUser(String name) {
		ReactiveUserDetailsService users = this.users;
		return (users == null) ? Mono.empty() : Mono.defer(() -> users.findByUsername(name))
			.subscribeOn(Schedulers.boundedElastic())
			.doOnNext(new AccountStatusUserDetailsChecker()::check)
			.map((user) -> UsernamePasswordAuthenticationToken.authenticated(user, null, user.getAuthorities()));
	}

	private static final class ResourceServer {

		static Authentication bearer(String token) {
			return new BearerTokenAuthenticationToken(token);
		}

		static void addJwt(BeanFactory beans, List<ReactiveAuthenticationManager> managers) {
			ReactiveJwtDecoder reactive = beans.getBeanProvider(ReactiveJwtDecoder.class).getIfUnique();
			JwtDecoder blocking = beans.getBeanProvider(JwtDecoder.class).getIfUnique();
			if (reactive != null) {
				JwtReactiveAuthenticationManager manager = new JwtReactiveAuthenticationManager(reactive);
				beans.getBeanProvider(JwtAuthenticationConverter.class)
					.ifUnique((converter) -> manager
						.setJwtAuthenticationConverter(new ReactiveJwtAuthenticationConverterAdapter(converter)));
				beans.getBeanProvider(ReactiveJwtAuthenticationConverter.class)
					.ifUnique(manager::setJwtAuthenticationConverter);
				managers.add(manager);
			}
			else if (blocking != null) {
				JwtAuthenticationProvider provider = new JwtAuthenticationProvider(blocking);
				beans.getBeanProvider(JwtAuthenticationConverter.class)
					.ifUnique(provider::setJwtAuthenticationConverter);
				managers.add(adapt(provider));
			}
		}

		static void addOpaque(BeanFactory beans, List<ReactiveAuthenticationManager> managers) {
			ReactiveOpaqueTokenIntrospector reactive = beans.getBeanProvider(ReactiveOpaqueTokenIntrospector.class)
				.getIfUnique();
			OpaqueTokenIntrospector blocking = beans.getBeanProvider(OpaqueTokenIntrospector.class).getIfUnique();
			if (reactive != null) {
				OpaqueTokenReactiveAuthenticationManager manager = new OpaqueTokenReactiveAuthenticationManager(
						reactive);
				beans.getBeanProvider(ReactiveOpaqueTokenAuthenticationConverter.class)
					.ifUnique(manager::setAuthenticationConverter);
				managers.add(manager);
			}
			else if (blocking != null) {
				OpaqueTokenAuthenticationProvider provider = new OpaqueTokenAuthenticationProvider(blocking);
				beans.getBeanProvider(OpaqueTokenAuthenticationConverter.class)
					.ifUnique(provider::setAuthenticationConverter);
				managers.add(adapt(provider));
			}
		}

	}

}
