package io.bertgateway.rpc.internal.exchange;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.flow.Lease;

/**
 * One message for the peer.
 *
 * @param bytes the term, or its base64 if {@code text}
 * @param lease what the bytes hold; whoever has the response closes it
 * @param id the Id of its request, if that was wrapped
 * @param text whether the request came as base64
 * @param error what it reports, if it is an error
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
public record EncodedResponse(byte[] bytes, Lease lease, @Nullable Term id, boolean text, @Nullable BertError error) {
}
