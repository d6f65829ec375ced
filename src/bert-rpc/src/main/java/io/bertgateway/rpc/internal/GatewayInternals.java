package io.bertgateway.rpc.internal;

import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.transport.WebTransports;

/**
 * The parts of a gateway that its web routes and gauges need.
 *
 * @param conversations its connections, and through them its budget and dispatcher
 * @param web its WebSocket and HTTP transports
 */
public record GatewayInternals(Conversations conversations, WebTransports web) {
}
