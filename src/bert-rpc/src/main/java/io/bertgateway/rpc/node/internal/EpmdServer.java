package io.bertgateway.rpc.node.internal;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.ImmediateEventExecutor;
import org.jspecify.annotations.Nullable;
import reactor.netty.ChannelBindException;
import reactor.netty.NettyPipeline;
import reactor.netty.resources.LoopResources;
import reactor.netty.tcp.TcpServer;

/**
 * An Erlang Port Mapper Daemon, for a host that has none. Anyone may ask it where a node
 * listens, only this host's nodes may register, and nobody can stop it.
 */
final class EpmdServer implements AutoCloseable {

	private static final int MAX_REQUEST = 2048;

	private static final int MAX_NODES = 1024;

	/** Past this many, the oldest connection that has not registered makes room. */
	static final int MAX_ASKING = 256;

	private static final int REQUEST_SECONDS = 10;

	private final Map<String, EpmdEntry> nodes = new ConcurrentHashMap<>();

	private final Set<Channel> asking = new LinkedHashSet<>();

	private final ChannelGroup channels = new DefaultChannelGroup(ImmediateEventExecutor.INSTANCE, true);

	private final int port;

	/**
	 * Binds an address, or all if it is null, and blocks until they are bound.
	 * @throws ChannelBindException if the port is in use
	 */
	EpmdServer(LoopResources loops, @Nullable InetAddress address, int port, EpmdEntry own) {
		this.port = port;
		this.nodes.put(own.name(), own);
		bind(loops, new InetSocketAddress(address, port));
		if (address == null || address.isAnyLocalAddress()) {
			return;
		}
		// Nodes register over loopback, whatever address they listen on.
		List<InetAddress> loopbacks = new ArrayList<>(List.of(NetUtil.LOCALHOST4, NetUtil.LOCALHOST6));
		loopbacks.remove(address);
		for (InetAddress loopback : loopbacks) {
			try {
				bind(loops, new InetSocketAddress(loopback, port));
			}
			catch (RuntimeException ex) {
				// Many hosts have only one of the two families.
				System.getLogger(EpmdServer.class.getName())
					.log(System.Logger.Level.DEBUG, "EPMD cannot listen on " + loopback, ex);
			}
		}
	}

	private void bind(LoopResources loops, InetSocketAddress address) {
		this.channels.add(TcpServer.create()
			.runOn(loops)
			.bindAddress(() -> address)
			.doOnChannelInit((observer, channel, remote) -> serve(channel))
			.bindNow()
			.channel());
	}

	private void serve(Channel channel) {
		channel.pipeline().remove(NettyPipeline.ReactiveBridge);
		channel.pipeline().addLast(new LengthFieldBasedFrameDecoder(MAX_REQUEST, 0, 2, 0, 2), new Visit(channel));
		channel.config().setAutoRead(true);
		this.channels.add(channel);
	}

	private void startAsking(Channel channel) {
		Channel oldest;
		synchronized (this.asking) {
			this.asking.add(channel);
			if (this.asking.size() <= MAX_ASKING) {
				return;
			}
			oldest = this.asking.iterator().next();
			this.asking.remove(oldest);
		}
		oldest.close();
	}

	private void stopAsking(Channel channel) {
		synchronized (this.asking) {
			this.asking.remove(channel);
		}
	}

	/** Blocks until the port is free. */
	@Override
	public void close() {
		this.channels.close().awaitUninterruptibly();
	}

	/** One connection, which carries one request. A registration lasts as long as it. */
	private final class Visit extends SimpleChannelInboundHandler<ByteBuf> {

		private final Channel channel;

		private final Future<?> deadline;

		private boolean asked;

		private @Nullable EpmdEntry registered;

		Visit(Channel channel) {
			this.channel = channel;
			this.deadline = channel.eventLoop().schedule(() -> channel.close(), REQUEST_SECONDS, TimeUnit.SECONDS);
			startAsking(channel);
		}

		@Override
		protected void channelRead0(ChannelHandlerContext context, ByteBuf request) {
			int type = (this.asked || !request.isReadable()) ? 0 : request.readUnsignedByte();
			this.asked = true;
			switch (type) {
				case Epmd.PORT_PLEASE2_REQ -> answerAndClose(lookUp(request.toString(StandardCharsets.UTF_8)));
				case Epmd.NAMES_REQ -> answerAndClose(names());
				case Epmd.ALIVE2_REQ -> register(EpmdEntry.read(ByteBuffer.wrap(ByteBufUtil.getBytes(request))));
				default -> context.close();
			}
		}

		private ByteBuf lookUp(String name) {
			EpmdEntry entry = EpmdServer.this.nodes.get(name);
			ByteBuf answer = Unpooled.buffer().writeByte(Epmd.PORT2_RESP);
			return (entry != null) ? answer.writeByte(0).writeBytes(entry.toBytes()) : answer.writeByte(1);
		}

		private ByteBuf names() {
			ByteBuf answer = Unpooled.buffer().writeInt(EpmdServer.this.port);
			EpmdServer.this.nodes.values()
				.forEach((node) -> ByteBufUtil.writeUtf8(answer,
						"name " + node.name() + " at port " + node.port() + "\n"));
			return answer;
		}

		private void register(EpmdEntry entry) {
			Map<String, EpmdEntry> nodes = EpmdServer.this.nodes;
			boolean accepted = isLocal() && nodes.size() < MAX_NODES && nodes.putIfAbsent(entry.name(), entry) == null;
			ThreadLocalRandom random = ThreadLocalRandom.current();
			// The creation tells a node from earlier ones of its name. Before version 6
			// of
			// the protocol it has two bits.
			ByteBuf answer = (entry.highestVersion() >= EpmdEntry.VERSION)
					? Unpooled.buffer()
						.writeByte(Epmd.ALIVE2_X_RESP)
						.writeBoolean(!accepted)
						.writeInt(random.nextInt(4, Integer.MAX_VALUE))
					: Unpooled.buffer()
						.writeByte(Epmd.ALIVE2_RESP)
						.writeBoolean(!accepted)
						.writeShort(random.nextInt(1, 4));
			if (!accepted) {
				answerAndClose(answer);
				return;
			}
			this.registered = entry;
			this.deadline.cancel(false);
			stopAsking(this.channel);
			this.channel.writeAndFlush(answer);
		}

		private boolean isLocal() {
			InetAddress peer = ((InetSocketAddress) this.channel.remoteAddress()).getAddress();
			return peer.isLoopbackAddress()
					|| peer.equals(((InetSocketAddress) this.channel.localAddress()).getAddress());
		}

		private void answerAndClose(ByteBuf answer) {
			this.channel.writeAndFlush(answer).addListener(ChannelFutureListener.CLOSE);
		}

		@Override
		public void channelInactive(ChannelHandlerContext context) {
			this.deadline.cancel(false);
			stopAsking(this.channel);
			if (this.registered != null) {
				EpmdServer.this.nodes.remove(this.registered.name());
			}
		}

		/** A malformed request gets no answer, as from OTP's own. */
		@Override
		public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
			context.close();
		}

	}

}
