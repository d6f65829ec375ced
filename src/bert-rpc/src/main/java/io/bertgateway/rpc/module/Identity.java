package io.bertgateway.rpc.module;

import java.security.Principal;
import java.time.Instant;
import java.util.Collection;
import java.util.Set;
import java.util.stream.Collectors;

import org.jspecify.annotations.Nullable;

/**
 * Who is calling, and what they have been granted. Immutable.
 */
public final class Identity {

	/** A caller who has not logged in. */
	public static final Identity ANONYMOUS = new Identity(null, null, Set.of(), null, null);

	private static final String MODULE_PREFIX = "MODULE_";

	private final @Nullable Principal principal;

	private final @Nullable String name;

	private final Set<String> authorities;

	private final @Nullable Object authData;

	private final @Nullable Instant expiresAt;

	private Identity(@Nullable Principal principal, @Nullable String name, Set<String> authorities,
			@Nullable Object authData, @Nullable Instant expiresAt) {
		this.principal = principal;
		this.name = name;
		this.authorities = authorities;
		this.authData = authData;
		this.expiresAt = expiresAt;
	}

	public static Identity of(Principal principal, Collection<String> authorities) {
		return new Identity(principal, null, Set.copyOf(authorities), null, null);
	}

	/**
	 * Returns the authority that opens a module, {@code MODULE_<name>}.
	 */
	public static String moduleAuthority(String module) {
		return MODULE_PREFIX + module;
	}

	/**
	 * Gives a name to a principal that has none. Callers of one name share a rate, and
	 * renew each other's logins.
	 */
	public Identity withName(String name) {
		return new Identity(this.principal, name, this.authorities, this.authData, this.expiresAt);
	}

	public Identity withAuthData(@Nullable Object authData) {
		return new Identity(this.principal, this.name, this.authorities, authData, this.expiresAt);
	}

	public Identity withExpiresAt(@Nullable Instant expiresAt) {
		return new Identity(this.principal, this.name, this.authorities, this.authData, expiresAt);
	}

	/**
	 * Returns the principal, which under Spring is the {@code Authentication}, or
	 * {@code null} for an anonymous caller.
	 */
	public @Nullable Principal principal() {
		return this.principal;
	}

	/**
	 * Returns the name that was given, else the principal's, or {@code anonymous}.
	 */
	public String name() {
		if (this.name != null) {
			return this.name;
		}
		return (this.principal != null) ? this.principal.getName() : "anonymous";
	}

	public boolean isAnonymous() {
		return this.principal == null;
	}

	/**
	 * Tells whether both have logged in, and under the same name.
	 */
	public boolean isSamePrincipal(Identity other) {
		return !isAnonymous() && !other.isAnonymous() && name().equals(other.name());
	}

	public Set<String> authorities() {
		return this.authorities;
	}

	/**
	 * Returns the modules that {@code MODULE_<name>} authorities grant.
	 */
	public Set<String> modules() {
		return this.authorities.stream()
			.filter((authority) -> authority.startsWith(MODULE_PREFIX))
			.map((authority) -> authority.substring(MODULE_PREFIX.length()))
			.collect(Collectors.toUnmodifiableSet());
	}

	/**
	 * Returns what the login left for functions to read, if anything.
	 */
	public @Nullable Object authData() {
		return this.authData;
	}

	/**
	 * Returns when this identity ends, or {@code null} if it lasts.
	 */
	public @Nullable Instant expiresAt() {
		return this.expiresAt;
	}

	public boolean isExpired() {
		return this.expiresAt != null && !Instant.now().isBefore(this.expiresAt);
	}

	@Override
	public String toString() {
		return name();
	}

}
