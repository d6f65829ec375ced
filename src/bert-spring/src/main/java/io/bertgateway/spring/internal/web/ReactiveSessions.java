package io.bertgateway.spring.internal.web;

import java.util.List;

import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.http.HttpCookie;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import org.springframework.web.server.WebSession;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;
import reactor.core.publisher.Mono;

/**
 * Ties a WebFlux application's WebSockets to their sessions. It looks before the security
 * filters do, so that no logout can slip in between their look and its own.
 */
public final class ReactiveSessions implements WebFilter, Ordered {

	/** Just before Spring Security's. */
	private static final int ORDER = -101;

	private static final PathPattern HANDSHAKE = PathPatternParser.defaultInstance.parse("/bert/ws");

	private final SessionWatch watch = new SessionWatch();

	private final ApplicationContext context;

	public ReactiveSessions(ApplicationContext context) {
		this.context = context;
	}

	@Override
	public int getOrder() {
		return ORDER;
	}

	@Override
	public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
		ServerHttpRequest request = exchange.getRequest();
		if (HANDSHAKE.matches(request.getPath().pathWithinApplication())) {
			return exchange.getSession()
				.mapNotNull(this::loginOf)
				.doOnNext((login) -> exchange.getAttributes().put(SessionLogin.ATTRIBUTE, login))
				.then(Mono.defer(() -> chain.filter(exchange)));
		}
		if (!StoredSessions.PRESENT || HttpMethod.GET.equals(request.getMethod())) {
			return chain.filter(exchange);
		}
		// WebFlux has no event for a logout, which may be any request that changes
		// things.
		List<HttpCookie> cookies = request.getCookies().values().stream().flatMap(List::stream).toList();
		return chain.filter(exchange)
			.doFinally((signal) -> cookies.forEach((cookie) -> this.watch.hint(cookie.getValue())));
	}

	private @Nullable SessionLogin loginOf(WebSession session) {
		String user = userOf(session);
		if (user == null) {
			return null;
		}
		Mono<Boolean> stored = StoredSessions.PRESENT
				? StoredSessions.holdsReactively(this.context, session.getId(), user) : null;
		return new SessionLogin(user, (stored != null) ? this.watch.inStore(session.getId(), stored)
				: this.watch.inMemory(() -> !session.isExpired() && user.equals(userOf(session))));
	}

	private static @Nullable String userOf(WebSession session) {
		return SessionLogin.userAmong(session.getAttributes().keySet(), session::getAttribute);
	}

}
