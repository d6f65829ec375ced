package io.bertgateway.test;

import java.time.Duration;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.module.Identity;

/**
 * Who sends a tester's requests, and how.
 *
 * @param chosen whether the test has said who, with an identity or a token
 */
record Caller(Identity identity, @Nullable Term token, boolean chosen, Dialect dialect, Duration timeout) {

	static final Caller DEFAULT = new Caller(Identity.ANONYMOUS, null, false, Dialect.ERLANG, Duration.ofSeconds(10));

	Caller as(Identity identity, @Nullable Term token) {
		return new Caller(identity, token, true, this.dialect, this.timeout);
	}

	Caller talking(Dialect dialect, Duration timeout) {
		return new Caller(this.identity, this.token, this.chosen, dialect, timeout);
	}

}
