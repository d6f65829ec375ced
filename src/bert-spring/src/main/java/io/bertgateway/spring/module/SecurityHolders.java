package io.bertgateway.spring.module;

import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.core.context.SecurityContextImpl;

import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.spring.internal.security.Identities;

/**
 * Tells a thread who is calling: in {@code SecurityContextHolder}, and in the strategy
 * that the application's method security reads if that is another.
 */
final class SecurityHolders {

	private final @Nullable SecurityContextHolderStrategy own;

	SecurityHolders(ApplicationContext context) {
		this.own = context.getBeanProvider(SecurityContextHolderStrategy.class).getIfUnique();
	}

	static SecurityContext contextOf(BertCall call) {
		return new SecurityContextImpl(Identities.authenticationOf(call.identity()));
	}

	SecurityContext current() {
		return (this.own != null) ? this.own.getContext() : SecurityContextHolder.getContext();
	}

	/** Returns what to give to {@link #leave}. */
	SecurityContext enter(SecurityContext caller) {
		SecurityContext previous = current();
		set(caller);
		return previous;
	}

	// Clearing would make the next call pay for a new thread-local entry.
	void leave(SecurityContext previous) {
		set(previous);
	}

	private void set(SecurityContext context) {
		SecurityContextHolder.setContext(context);
		if (this.own != null) {
			this.own.setContext(context);
		}
	}

}
