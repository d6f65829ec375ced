package io.bertgateway.rpc.client;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufHolder;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import io.netty.util.ReferenceCounted;
import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.internal.peer.PeerMemory;
import io.bertgateway.rpc.internal.protocol.Request;

/** Runs exchanges on a channel. Its state belongs to the channel's event loop. */
abstract class Connection extends ChannelInboundHandlerAdapter
		implements ClientExchange.Holder, AnswerAssembler.Recipients {

	/** Netty's high-water mark, which bounds all smaller writes together. */
	private static final int LARGE_WRITE = 64 * 1024;

	final Owner pool;

	final KnownServer server;

	final Link link;

	final Channel channel;

	private volatile boolean answered;

	private volatile long lastAnswer;

	private long lastHeard = System.nanoTime();

	private boolean broken;

	Connection(Owner pool, KnownServer server, Link link) {
		this.pool = pool;
		this.server = server;
		this.link = link;
		this.channel = link.channel();
		this.answered = link.hasAnswered();
		this.lastAnswer = System.nanoTime();
	}

	/** Writes the request of an exchange. */
	abstract void send(ClientExchange exchange);

	/** Returns the exchanges that wait for an answer, and forgets them. */
	abstract List<ClientExchange> takeExchanges();

	/** Returns the exchanges that wait to be written, and forgets them. */
	List<ClientExchange> takeUnsent() {
		return List.of();
	}

	@Override
	public final boolean isConnection() {
		return true;
	}

	@Override
	public final @Nullable BertRpcException outage() {
		return this.server.outage();
	}

	ChannelHandler[] handlers() {
		long idleNanos = address().isNode() ? 0 : this.server.settings().idleTimeout().toNanos();
		return new ChannelHandler[] { new IdleStateHandler(0, 0, idleNanos, TimeUnit.NANOSECONDS), this };
	}

	/** Tells whether this may stay open unused. One silent client stalls all of Ernie. */
	boolean mayIdle() {
		return true;
	}

	final Address address() {
		return this.link.address();
	}

	final @Nullable Term token() {
		return this.link.token();
	}

	final boolean answeredLately() {
		return this.answered && this.channel.isActive()
				&& System.nanoTime() - this.lastAnswer < TimeUnit.SECONDS.toNanos(1);
	}

	@Override
	public final void channelReadComplete(ChannelHandlerContext context) {
		this.lastHeard = System.nanoTime();
		this.server.heard(this.lastHeard);
	}

	/**
	 * Notes an exchange that was given up, and tells if the second half of its wait was
	 * silent.
	 */
	final boolean noteGivenUp(ClientExchange exchange) {
		long halfway = exchange.movedAt() + (System.nanoTime() - exchange.movedAt()) / 2;
		this.server.unanswered(halfway);
		return this.lastHeard - halfway <= 0;
	}

	final void noteAnswer() {
		this.lastAnswer = System.nanoTime();
		this.answered = true;
		this.server.answered();
	}

	final void start(ClientExchange exchange) {
		exchange.heldBy(this);
		this.channel.eventLoop().execute(() -> begin(exchange));
	}

	private void begin(ClientExchange exchange) {
		if (this.broken || !this.channel.isActive()) {
			this.pool.remove(this);
			turnAway(exchange);
		}
		else if (exchange.kind() != ClientExchange.Kind.CONNECT) {
			send(exchange);
		}
		else {
			releaseUnused();
			exchange.complete();
		}
	}

	/** Sends an exchange elsewhere: the connection has ended before its turn. */
	private void turnAway(ClientExchange exchange) {
		if (this.answered) {
			exchange.bounced();
			return;
		}
		BertConnectionException failure = new BertConnectionException(address() + " closed the connection", false,
				null);
		this.server.failed(failure);
		exchange.unreachable(this.server.address(), failure);
	}

	/** Gives back the place of an exchange that has sent nothing. */
	final void releaseUnused() {
		this.pool.release(this);
		if (!mayIdle()) {
			this.pool.retireIfIdle(this);
		}
	}

	/**
	 * Writes a request behind its info packets, all or nothing, and does not flush. Its
	 * bytes are leased until they have left, which may be after its exchange has ended.
	 * @return why nothing was written, or null
	 */
	final @Nullable RuntimeException write(ClientExchange exchange, @Nullable Term id, Request.Invocation invocation) {
		List<ReferenceCounted> frames = new ArrayList<>(2);
		PeerMemory memory = exchange.memory();
		Lease lease = Lease.empty(memory.share());
		long size = 0;
		try {
			memory.resizeRequest(lease, memory.estimate(invocation.arguments()));
			for (Request packet : packetsOf(exchange, invocation)) {
				ReferenceCounted frame = this.link.framing().frame(id, packet);
				if (frame != null) {
					frames.add(frame);
					size += ((frame instanceof ByteBufHolder holder) ? holder.content() : (ByteBuf) frame)
						.readableBytes();
				}
			}
			memory.resizeRequest(lease, size);
		}
		catch (TermException | BertRpcException ex) {
			frames.forEach(ReferenceCounted::release);
			lease.close();
			return ex;
		}
		// A write that fails on the socket closes the channel, and is handled then.
		frames.subList(0, frames.size() - 1).forEach(this.channel::write);
		ChannelFuture written = this.channel.write(frames.get(frames.size() - 1)).addListener((done) -> lease.close());
		if (size > LARGE_WRITE) {
			expectToLeave(written, exchange.timeoutNanos() + this.server.settings().connectTimeout().toNanos());
		}
		return null;
	}

	private List<Request> packetsOf(ClientExchange exchange, Request.Invocation invocation) {
		List<Request> packets = new ArrayList<>(exchange.request().infoPackets().size() + 1);
		// Other servers fail on info packets.
		if (this.link.toGateway() && !exchange.trace().isEmpty()) {
			packets.add(new Request.Trace(exchange.trace()));
		}
		packets.addAll(exchange.request().infoPackets());
		if (exchange.request().bodyOrNull() != null) {
			packets.add(new Request.Stream());
		}
		packets.add(invocation);
		return packets;
	}

	/** Half a message cannot be taken back, so only closing frees its memory. */
	private void expectToLeave(ChannelFuture written, long nanos) {
		Future<?> deadline = this.channel.eventLoop()
			.schedule(() -> breakOff("does not read its requests", null), nanos, TimeUnit.NANOSECONDS);
		written.addListener((done) -> deadline.cancel(false));
	}

	/** Closes from any thread. */
	final void close() {
		this.channel.eventLoop().execute(() -> {
			for (ClientExchange exchange : shut()) {
				exchange.fail(
						new BertConnectionException("The client was closed during " + exchange.request(), true, null));
			}
		});
	}

	/** Closes because the connection can no longer be trusted, or already has ended. */
	final void breakOff(String reason, @Nullable Throwable cause) {
		List<ClientExchange> exchanges = takeExchanges();
		if (!exchanges.isEmpty()) {
			this.server.doubtHabit();
			if (!this.answered) {
				this.server.failed(new BertConnectionException(address() + " " + reason, false, cause));
			}
		}
		shut(!exchanges.isEmpty() || !this.channel.isWritable());
		for (ClientExchange exchange : exchanges) {
			exchange.lost(new BertConnectionException(
					"No answer to " + exchange.request() + ": " + address() + " " + reason, true, cause));
		}
	}

	final List<ClientExchange> shut() {
		List<ClientExchange> exchanges = takeExchanges();
		shut(!exchanges.isEmpty() || !this.channel.isWritable());
		return exchanges;
	}

	/**
	 * A server goes on with its calls after a FIN, which may be a half-close, and cancels
	 * them after a reset.
	 */
	final void shut(boolean reset) {
		if (this.broken) {
			return;
		}
		this.broken = true;
		this.pool.remove(this);
		if (reset && this.channel.isActive()) {
			this.channel.config().setOption(ChannelOption.SO_LINGER, 0);
			// From the first handler, so that neither TLS nor WebSocket says goodbye.
			this.channel.pipeline().firstContext().close();
		}
		else {
			this.channel.close();
		}
		takeUnsent().forEach(this::turnAway);
	}

	@Override
	public void userEventTriggered(ChannelHandlerContext context, Object event) {
		if (event instanceof IdleStateEvent) {
			this.pool.retireIfIdle(this);
		}
	}

	@Override
	public void channelInactive(ChannelHandlerContext context) {
		breakOff("closed the connection", null);
		context.fireChannelInactive();
	}

	@Override
	public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
		breakOff("failed: " + Connector.describe(failure), failure);
	}

	/** The pool that gives a connection its exchanges. */
	interface Owner {

		/** Takes back the place that one exchange had on a connection. */
		void release(Connection connection);

		/**
		 * Gives a connection no more exchanges, and closes it after those that it has.
		 */
		void retire(Connection connection);

		void retireIfIdle(Connection connection);

		/** Forgets a connection that is closed or closing. */
		void remove(Connection connection);

	}

}
