package io.bertgateway.spring.internal.security;

import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.Authentication;

/**
 * The demands that multi-factor authentication adds to every rule of the application. A
 * route that is open to all has no rule, so its logins have not been held to them.
 */
public final class Factors {

	static final boolean KNOWN = Internals
		.isPresent("org.springframework.security.authorization.AuthorizationManagerFactory");

	private Factors() {
	}

	/** Returns the demands on rules about such a kind of object, if there are any. */
	public static <T> @Nullable AuthorizationManager<T> demandedIn(ApplicationContext context, Class<T> kind) {
		if (!KNOWN) {
			return null;
		}
		AuthorizationManagerFactory<T> factory = context
			.<AuthorizationManagerFactory<T>>getBeanProvider(
					ResolvableType.forClassWithGenerics(AuthorizationManagerFactory.class, kind))
			.getIfUnique();
		return (factory != null) ? factory.authenticated() : null;
	}

	/** Asks the application, which may block. */
	public static <T> boolean areMet(AuthorizationManager<T> demands, Authentication login, T object) {
		AuthorizationResult verdict = demands.authorize(() -> login, object);
		return verdict == null || verdict.isGranted();
	}

}
