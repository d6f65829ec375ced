package io.bertgateway.test;

import java.time.Duration;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.module.Identity;

/** Who sends a tester's requests, and how. */
record Caller(Identity identity, @Nullable Term token, Dialect dialect, Duration timeout) {
	static final Caller DEFAULT = new Caller(Identity.ANONYMOUS, null, Dialect.ERLANG, Duration.ofSeconds(10));

}
