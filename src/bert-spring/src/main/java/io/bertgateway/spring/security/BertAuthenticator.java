package io.bertgateway.spring.security;

import java.util.Optional;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;

/**
 * A bean that checks tokens as BertGate's authenticator does. It is asked after the
 * configured tokens and before Spring Security, on a thread that may block.
 */
@FunctionalInterface
public interface BertAuthenticator {

	/**
	 * Checks a token.
	 * @param modules the modules that the connection has been granted so far
	 * @param authData the connection's auth data so far
	 * @param token any term; a binary for a bearer token
	 * @return what the token grants, or nothing to decline
	 */
	Optional<BertGrant> authenticate(Set<String> modules, @Nullable Object authData, Term token);

}
