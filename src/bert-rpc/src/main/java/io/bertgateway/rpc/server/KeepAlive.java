package io.bertgateway.rpc.server;

import io.netty.channel.Channel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioSocketChannel;
import jdk.net.ExtendedSocketOptions;

/** Finds a dead peer within two minutes, where the system's default takes two hours. */
final class KeepAlive {

	private static final int IDLE_SECONDS = 60;

	private static final int INTERVAL_SECONDS = 15;

	private static final int PROBES = 4;

	private KeepAlive() {
	}

	// A channel ignores the options of another transport.
	static void tune(Channel channel) {
		ChannelConfig config = channel.config();
		if (channel instanceof NioSocketChannel) {
			config.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE), IDLE_SECONDS);
			config.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL), INTERVAL_SECONDS);
			config.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPCOUNT), PROBES);
		}
		else {
			config.setOption(EpollChannelOption.TCP_KEEPIDLE, IDLE_SECONDS);
			config.setOption(EpollChannelOption.TCP_KEEPINTVL, INTERVAL_SECONDS);
			config.setOption(EpollChannelOption.TCP_KEEPCNT, PROBES);
		}
	}

}
