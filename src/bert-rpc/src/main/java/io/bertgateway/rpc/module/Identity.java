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
	public static final Identity ANONYMOUS = new Identity(null, Set.of(), null, null);

	private static final String MODULE_PREFIX = "MODULE_";

	private final @Nullable Principal principal;

	private final Set<String> authorities;

	private final @Nullable Object authData;

	private final @Nullable Instant expiresAt;

	private Identity(@Nullable Principal principal, Set<String> authorities, @Nullable Object authData,
			@Nullable Instant expiresAt) {
		this.principal = principal;
		this.authorities = authorities;
		this.authData = authData;
		this.expiresAt = expiresAt;
	}

	public static Identity of(Principal principal, Collection<String> authorities) {
		return new Identity(principal, Set.copyOf(authorities), null, null);
	}

	/**
	 * Returns the authority that opens a module, {@code MODULE_<name>}.
	 */
	public static String moduleAuthority(String module) {
		return MODULE_PREFIX + module;
	}

	public Identity withAuthData(@Nullable Object authData) {
		return new Identity(this.principal, this.authorities, authData, this.expiresAt);
	}

	public Identity withExpiresAt(@Nullable Instant expiresAt) {
		return new Identity(this.principal, this.authorities, this.authData, expiresAt);
	}

	/**
	 * Returns the principal, which under Spring is the {@code Authentication}, or
	 * {@code null} for an anonymous caller.
	 */
	public @Nullable Principal principal() {
		return this.principal;
	}

	/**
	 * Returns the principal's name, or {@code anonymous}.
	 */
	public String name() {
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
