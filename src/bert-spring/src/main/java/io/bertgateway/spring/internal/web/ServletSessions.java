package io.bertgateway.spring.internal.web;

import java.io.IOException;
import java.util.Collections;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.http.HttpHeaders;
import org.springframework.security.authentication.event.LogoutSuccessEvent;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.session.SessionInformation;
import org.springframework.security.core.session.SessionRegistry;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Ties a servlet application's WebSockets to their sessions. It looks before the security
 * filters do, so that no logout can slip in between their look and its own.
 */
public final class ServletSessions implements Filter, ApplicationListener<LogoutSuccessEvent> {

	private final SessionWatch watch = new SessionWatch();

	private final ApplicationContext context;

	public ServletSessions(ApplicationContext context) {
		this.context = context;
	}

	@Override
	public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
			throws IOException, ServletException {
		request.setAttribute(ServletSessions.class.getName(), this);
		request.setAttribute(SessionLogin.ATTRIBUTE, loginOf((HttpServletRequest) request));
		chain.doFilter(request, response);
	}

	@Override
	public void onApplicationEvent(LogoutSuccessEvent logout) {
		this.watch.hint(String.valueOf(logout.getAuthentication().getName()));
	}

	/** Gives a handshake the session's login, which the filters may just have made. */
	static void passOn(HttpServletRequest request, Authentication caller, ServerWebExchange handshake) {
		if (!(request.getAttribute(ServletSessions.class.getName()) instanceof ServletSessions sessions)) {
			return;
		}
		Object login = sessions.loginOf(request);
		login = (login != null) ? login : request.getAttribute(SessionLogin.ATTRIBUTE);
		if (login == null && request.getHeader(HttpHeaders.AUTHORIZATION) == null) {
			// A cookie of the application's own has no end to see but a logout.
			String user = String.valueOf(caller.getName());
			login = new SessionLogin(user, sessions.watch.hints(user).next().then());
		}
		if (login != null) {
			handshake.getAttributes().put(SessionLogin.ATTRIBUTE, login);
		}
	}

	private @Nullable SessionLogin loginOf(HttpServletRequest request) {
		HttpSession session = request.getSession(false);
		String user = (session != null) ? userOf(session) : null;
		if (session == null || user == null) {
			return null;
		}
		SessionRegistry registry = this.context.getBeanProvider(SessionRegistry.class).getIfUnique();
		Object repository = request.getAttribute(StoredSessions.REPOSITORY);
		if (repository == null) {
			return new SessionLogin(user, this.watch.inMemory(() -> user.equals(userOf(session))
					&& !ServletContainers.hasExpired(session) && !isRevoked(session.getId(), registry)));
		}
		String id = session.getId();
		return new SessionLogin(user,
				this.watch.inStore(user,
						Mono.fromSupplier(() -> StoredSessions.holds(repository, id, user) && !isRevoked(id, registry))
							.subscribeOn(Schedulers.boundedElastic())));
	}

	private static @Nullable String userOf(HttpSession session) {
		try {
			return SessionLogin.userAmong(Collections.list(session.getAttributeNames()), session::getAttribute);
		}
		catch (IllegalStateException ex) {
			// It has been invalidated.
			return null;
		}
	}

	/** Concurrency control only marks a session, and ends it at its next request. */
	private static boolean isRevoked(String id, @Nullable SessionRegistry registry) {
		SessionInformation information = (registry != null) ? registry.getSessionInformation(id) : null;
		return information != null && information.isExpired();
	}

}
