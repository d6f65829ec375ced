package io.bertgateway.rpc.server;

import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

import io.netty.channel.Channel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelOption;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioSocketChannel;
import jdk.net.ExtendedSocketOptions;

/** Finds a dead peer within two minutes, where the system's default takes two hours. */
final class KeepAlive {

	private static final int DELAY_SECONDS = 1;

	private static final int IDLE_SECONDS = 60;

	private static final int INTERVAL_SECONDS = 15;

	private static final int PROBES = 4;

	private KeepAlive() {
	}

	/** Spares four system calls where a connection lasts for one call, as Ruby's do. */
	static void startSoon(Channel channel) {
		Future<?> timer = channel.eventLoop().schedule(() -> start(channel), DELAY_SECONDS, TimeUnit.SECONDS);
		channel.closeFuture().addListener((closed) -> timer.cancel(false));
	}

	// A channel ignores the options of another transport.
	private static void start(Channel channel) {
		ChannelConfig config = channel.config();
		config.setOption(ChannelOption.SO_KEEPALIVE, true);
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
