package io.bertgateway.rpc.internal.transport;

import java.net.InetAddress;
import java.net.InetSocketAddress;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.haproxy.HAProxyMessage;
import io.netty.handler.codec.haproxy.HAProxyMessageDecoder;
import io.netty.util.NetUtil;
import org.jspecify.annotations.Nullable;

/** Reads the PROXY protocol's header and reports it as an event, which passes TLS by. */
final class ProxyHeaderDecoder extends HAProxyMessageDecoder {

	@Override
	public void handlerAdded(ChannelHandlerContext context) {
		context.pipeline().addAfter(context.name(), null, new SimpleChannelInboundHandler<HAProxyMessage>() {

			@Override
			protected void channelRead0(ChannelHandlerContext next, HAProxyMessage header) {
				// A proxy's own health check names no source.
				InetAddress host = (header.sourceAddress() != null)
						? NetUtil.createInetAddressFromIpAddressString(header.sourceAddress()) : null;
				next.fireUserEventTriggered(
						new Source((host != null) ? new InetSocketAddress(host, header.sourcePort()) : null));
				next.pipeline().remove(this);
			}

		});
	}

	record Source(@Nullable InetSocketAddress address) {
	}

}
