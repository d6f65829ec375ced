package io.bertgateway.rpc.module;

import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;

import io.bertgateway.core.Term;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Turns credentials into an {@link Identity}. It is called on an event loop and must not
 * block.
 */
@FunctionalInterface
public interface Authenticator {

	/**
	 * Checks the token of an {@code Auth.auth} call or an {@code Authorization} header.
	 * @param token any term; a binary for a bearer token, {@code {User, Password}} for a
	 * password
	 * @param current the connection's identity so far
	 * @param address the caller's address, if known
	 * @return the connection's new identity, or nothing if the token is refused
	 */
	Mono<Identity> login(Term token, Identity current, @Nullable InetSocketAddress address);

	/**
	 * Names the owner of a client certificate that TLS has verified.
	 * @return the identity, or nothing to leave the connection anonymous
	 */
	default Mono<Identity> identify(X509Certificate certificate) {
		return Mono.empty();
	}

}
