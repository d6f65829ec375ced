package io.bertgateway.rpc.internal.protocol;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;

/**
 * A packet, and the Id of its {@code {mux, Id, Packet}} if it is wrapped.
 *
 * @param <P> a request or a response
 * @param id an integer, or null for a plain packet
 * @param packet what it holds
 */
public record Envelope<P>(@Nullable Term id, P packet) {
}
