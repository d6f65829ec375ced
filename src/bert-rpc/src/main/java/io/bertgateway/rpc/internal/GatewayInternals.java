package io.bertgateway.rpc.internal;

import java.util.function.Supplier;

import reactor.netty.resources.LoopResources;

import io.bertgateway.rpc.internal.conversation.Conversations;
import io.bertgateway.rpc.internal.transport.WebTransports;

/**
 * The parts of a gateway that transports in other packages and modules need.
 *
 * @param conversations its connections, and through them its budget and dispatcher
 * @param web its WebSocket and HTTP transports
 * @param loops its event loops, which start when they are first asked for
 */
public record GatewayInternals(Conversations conversations, WebTransports web, Supplier<LoopResources> loops) {

	public static GatewayInternals of(PartsOwner<GatewayInternals> gateway) {
		return gateway.parts();
	}

}
