package io.bertgateway.spring.internal.web;

import java.util.function.Function;

import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

import io.bertgateway.rpc.module.Identity;

/**
 * A login that a handshake's session holds.
 *
 * @param user its name
 * @param end completes or fails, once subscribed to, when the session no longer holds it
 */
record SessionLogin(String user, Mono<Void> end) {

	/** The name of the attribute of a request that has one. */
	static final String ATTRIBUTE = SessionLogin.class.getName();

	/** Returns the end of an identity, which never comes unless it is a session's. */
	static Mono<Void> endOf(ServerWebExchange handshake, Identity identity) {
		return (handshake.getAttributes().get(ATTRIBUTE) instanceof SessionLogin login
				&& identity.principal() instanceof Authentication caller && login.user().equals(caller.getName()))
						? login.end() : Mono.never();
	}

	/** Looks at all attributes, since an application may rename Spring Security's. */
	static @Nullable String userAmong(Iterable<String> names, Function<String, @Nullable Object> attributes) {
		for (String name : names) {
			Authentication login = (attributes.apply(name) instanceof SecurityContext context)
					? context.getAuthentication() : null;
			if (login != null) {
				return login.getName();
			}
		}
		return null;
	}

}
