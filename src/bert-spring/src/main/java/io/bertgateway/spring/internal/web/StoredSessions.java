package io.bertgateway.spring.internal.web;

import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.session.ReactiveSessionRepository;
import org.springframework.session.Session;
import org.springframework.session.SessionRepository;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Mono;

/** Asks Spring Session, whose sessions are copies that show no later change. */
final class StoredSessions {

	static final boolean PRESENT = ClassUtils.isPresent("org.springframework.session.SessionRepository",
			StoredSessions.class.getClassLoader());

	/** Spring Session's filter leaves its repository in this attribute of a request. */
	static final String REPOSITORY = "org.springframework.session.SessionRepository";

	private StoredSessions() {
	}

	/** Blocks. */
	static boolean holds(Object repository, String id, String user) {
		return holds(((SessionRepository<?>) repository).findById(id), user);
	}

	/** Returns null if the application keeps its reactive sessions elsewhere. */
	static @Nullable Mono<Boolean> holdsReactively(ApplicationContext context, String id, String user) {
		ReactiveSessionRepository<?> repository = context.getBeanProvider(ReactiveSessionRepository.class)
			.getIfUnique();
		return (repository != null) ? Mono.defer(() -> repository.findById(id).map((session) -> holds(session, user)))
				: null;
	}

	private static boolean holds(@Nullable Session session, String user) {
		return session != null && !session.isExpired()
				&& user.equals(SessionLogin.userAmong(session.getAttributeNames(), session::getAttribute));
	}

}
