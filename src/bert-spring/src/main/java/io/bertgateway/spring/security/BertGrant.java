package io.bertgateway.spring.security;

import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;

import io.bertgateway.rpc.module.Identity;

/**
 * What a login grants. Its modules add to those of an earlier login of the same
 * principal, unless that one ends sooner. Immutable.
 */
public final class BertGrant {

	private final String principal;

	private final Set<String> authorities;

	private final @Nullable Object authData;

	private final @Nullable Instant expiresAt;

	private BertGrant(String principal, Set<String> authorities, @Nullable Object authData,
			@Nullable Instant expiresAt) {
		this.principal = principal;
		this.authorities = authorities;
		this.authData = authData;
		this.expiresAt = expiresAt;
	}

	/** Names the principal, and grants nothing yet. */
	public static BertGrant to(String principal) {
		return new BertGrant(Objects.requireNonNull(principal, "principal"), Set.of(), null, null);
	}

	/** Adds modules. */
	public BertGrant modules(String... modules) {
		return authorities(Arrays.stream(modules).map(Identity::moduleAuthority).toArray(String[]::new));
	}

	/** Adds authorities, such as {@code ROLE_ADMIN}. */
	public BertGrant authorities(String... authorities) {
		Set<String> all = new LinkedHashSet<>(this.authorities);
		all.addAll(List.of(authorities));
		return new BertGrant(this.principal, all, this.authData, this.expiresAt);
	}

	/** Sets what {@code @AuthData} parameters receive: a term or any object. */
	public BertGrant authData(@Nullable Object authData) {
		return new BertGrant(this.principal, this.authorities, authData, this.expiresAt);
	}

	/** Ends the login at a time, also on an open connection. */
	public BertGrant expiresAt(@Nullable Instant expiresAt) {
		return new BertGrant(this.principal, this.authorities, this.authData, expiresAt);
	}

	/** Returns the identity of a connection that had another before this login. */
	public Identity applyTo(Identity current) {
		Instant currentEnd = current.expiresAt();
		boolean lastsAsLong = currentEnd == null || (this.expiresAt != null && !currentEnd.isBefore(this.expiresAt));
		Set<String> all = new LinkedHashSet<>(this.authorities);
		if (!current.isAnonymous() && current.name().equals(this.principal) && lastsAsLong) {
			current.modules().forEach((module) -> all.add(Identity.moduleAuthority(module)));
		}
		Authentication authentication = UsernamePasswordAuthenticationToken.authenticated(this.principal, null,
				AuthorityUtils.createAuthorityList(all));
		return Identity.of(authentication, all).withAuthData(this.authData).withExpiresAt(this.expiresAt);
	}

}
