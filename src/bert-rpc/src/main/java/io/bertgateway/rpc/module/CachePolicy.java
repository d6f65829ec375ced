package io.bertgateway.rpc.module;

import java.time.Duration;

import org.jspecify.annotations.Nullable;

/**
 * How a client may cache a result.
 *
 * @param shared whether any cache may keep it, rather than the client's own alone
 * @param expiration how long it stays fresh, in whole seconds, where zero is forever; or
 * {@code null} if the client must validate its copy on each call
 */
public record CachePolicy(boolean shared, @Nullable Duration expiration) {

	public CachePolicy {
		// A fraction of a second would be sent as 0, which the protocol reads as forever.
		if (expiration != null && (expiration.isNegative() || expiration.toNanosPart() != 0)) {
			throw new IllegalArgumentException("An expiration must be a whole number of seconds, not " + expiration);
		}
	}

}
