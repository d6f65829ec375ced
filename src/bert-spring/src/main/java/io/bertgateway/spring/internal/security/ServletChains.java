package io.bertgateway.spring.internal.security;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;

import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.AuthenticationManagerResolver;
import org.springframework.security.authentication.ReactiveAuthenticationManagerAdapter;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AuthenticationConverter;
import org.springframework.security.web.authentication.AuthenticationFilter;
import org.springframework.security.web.authentication.UsernamePasswordAuthenticationFilter;
import org.springframework.security.web.authentication.WebAuthenticationDetails;
import org.springframework.security.web.authentication.www.BasicAuthenticationFilter;

/** Finds the authentication managers in a servlet application's filter chains. */
final class ServletChains {

	private static final String BEARER = "org.springframework.security.oauth2.server.resource.web.authentication.BearerToken";

	private ServletChains() {
	}

	static List<Chain> of(ListableBeanFactory beans) {
		return BeanFactoryUtils.beansOfTypeIncludingAncestors(beans, SecurityFilterChain.class)
			.entrySet()
			.stream()
			.map((bean) -> read(bean.getKey(), bean.getValue()))
			.toList();
	}

	/** Returns the details that the chain's filters give to their providers. */
	static Object detailsOf(InetSocketAddress address) {
		return new WebAuthenticationDetails(
				address.isUnresolved() ? address.getHostString() : address.getAddress().getHostAddress(), null);
	}

	private static Chain read(String name, SecurityFilterChain filters) {
		Chain chain = new Chain(name);
		for (Filter filter : filters.getFilters()) {
			Object converter = (filter instanceof AuthenticationFilter)
					? Internals.field(filter, AuthenticationConverter.class) : filter;
			if (Internals.descendsFrom(converter, BEARER)) {
				chain.add(Credential.BEARER, verifiersOfResolver(filter));
			}
			else if (filter instanceof BasicAuthenticationFilter
					|| filter instanceof UsernamePasswordAuthenticationFilter) {
				AuthenticationManager manager = Internals.field(filter, AuthenticationManager.class);
				chain.add(Credential.PASSWORD,
						(manager != null) ? Verifier.within(manager, Credential.PASSWORD) : null);
			}
			if (!Internals.isSprings(filter) || !Internals.isSprings(converter)) {
				chain.ownFilters().add(filter.getClass().getName());
			}
		}
		return chain;
	}

	@SuppressWarnings("unchecked")
	private static @Nullable List<Verifier> verifiersOfResolver(Filter filter) {
		AuthenticationManagerResolver<HttpServletRequest> resolver = Internals.field(filter,
				AuthenticationManagerResolver.class);
		if (resolver == null || !Chain.needsNoRequest(HttpServletRequest.class,
				(request) -> Objects.requireNonNull(resolver.resolve(request)))) {
			return null;
		}
		HttpServletRequest absent = Chain.absentRequest(HttpServletRequest.class);
		// The application's own resolver may give another manager each time.
		return Internals.isSprings(resolver) ? Verifier.within(resolver.resolve(absent), Credential.BEARER) : List
			.of(new Verifier(resolver,
					new ReactiveAuthenticationManagerAdapter((token) -> resolver.resolve(absent).authenticate(token))));
	}

}
