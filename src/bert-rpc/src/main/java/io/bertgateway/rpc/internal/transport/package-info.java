/**
 * Cuts the bytes of TCP, WebSocket and HTTP into messages, and knows nothing of calls.
 */
@NullMarked
package io.bertgateway.rpc.internal.transport;

import org.jspecify.annotations.NullMarked;
