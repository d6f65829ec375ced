package io.bertgateway.spring.internal.security;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.authentication.ReactiveAuthenticationManagerResolver;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.ServerAuthenticationEntryPoint;
import org.springframework.security.web.server.authentication.AuthenticationWebFilter;
import org.springframework.security.web.server.authentication.ServerAuthenticationConverter;
import org.springframework.security.web.server.authentication.ServerAuthenticationFailureHandler;
import org.springframework.security.web.server.authentication.ServerFormLoginAuthenticationConverter;
import org.springframework.security.web.server.authentication.ServerHttpBasicAuthenticationConverter;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;

/** Finds the authentication managers in a WebFlux application's filter chains. */
final class ReactiveChains {

	private static final String RESOURCE_SERVER = "org.springframework.security.oauth2.server.resource.";

	private static final Duration PATIENCE = Duration.ofSeconds(10);

	private ReactiveChains() {
	}

	static List<Chain> of(ListableBeanFactory beans) {
		return BeanFactoryUtils.beansOfTypeIncludingAncestors(beans, SecurityWebFilterChain.class)
			.entrySet()
			.stream()
			.map((bean) -> read(bean.getKey(), bean.getValue()))
			.toList();
	}

	private static Chain read(String name, SecurityWebFilterChain filters) {
		Chain chain = new Chain(name);
		for (WebFilter filter : filters.getWebFilters().toIterable()) {
			boolean understood = !(filter instanceof AuthenticationWebFilter) || addLogin(filter, chain);
			if (!understood || !Internals.isSprings(filter)) {
				chain.ownFilters().add(filter.getClass().getName());
			}
		}
		return chain;
	}

	// One class of filter serves every kind of login, so its parts must tell the kind.
	@SuppressWarnings("unchecked")
	private static boolean addLogin(WebFilter filter, Chain chain) {
		ReactiveAuthenticationManagerResolver<ServerWebExchange> resolver = Internals.field(filter,
				ReactiveAuthenticationManagerResolver.class);
		Object converter = Internals.field(filter, ServerAuthenticationConverter.class);
		if (converter instanceof ServerHttpBasicAuthenticationConverter
				|| converter instanceof ServerFormLoginAuthenticationConverter) {
			chain.add(Credential.PASSWORD, verifiersOf(resolver, Credential.PASSWORD));
			return true;
		}
		Object entryPoint = Internals.field(Internals.field(filter, ServerAuthenticationFailureHandler.class),
				ServerAuthenticationEntryPoint.class);
		List<Verifier> verifiers = verifiersOf(resolver, Credential.BEARER);
		Stream<Object> sources = (verifiers != null) ? verifiers.stream().map(Verifier::source) : Stream.empty();
		if (Stream.concat(Stream.of(converter, entryPoint), sources)
			.anyMatch((part) -> Internals.descendsFrom(part, RESOURCE_SERVER))) {
			chain.add(Credential.BEARER, verifiers);
			return true;
		}
		return Internals.isSprings(converter);
	}

	private static @Nullable List<Verifier> verifiersOf(
			@Nullable ReactiveAuthenticationManagerResolver<ServerWebExchange> resolver, Credential credential) {
		if (resolver == null || !Chain.needsNoRequest(ServerWebExchange.class, (absent) -> resolve(resolver, absent))) {
			return null;
		}
		ServerWebExchange absent = Chain.absentRequest(ServerWebExchange.class);
		// The application's own resolver may give another manager each time.
		return Internals.isSprings(resolver) ? Verifier.withinReactive(resolve(resolver, absent), credential)
				: List.of(new Verifier(resolver,
						(token) -> resolver.resolve(absent).flatMap((manager) -> manager.authenticate(token))));
	}

	private static ReactiveAuthenticationManager resolve(
			ReactiveAuthenticationManagerResolver<ServerWebExchange> resolver, ServerWebExchange exchange) {
		return Objects.requireNonNull(resolver.resolve(exchange).block(PATIENCE));
	}

}
