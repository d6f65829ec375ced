package io.bertgateway.rpc.internal.exchange;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;

/**
 * How a request wants its answers.
 *
 * @param id its Id, if it was wrapped
 * @param dialect the dialect to write
 * @param text whether to write base64
 * @param cachePackets whether the client reads cache packets
 * @param validation the token of the client's cached copy
 */
public record ResponseStyle(@Nullable Term id, Dialect dialect, boolean text, boolean cachePackets,
		@Nullable Term validation) {
}
