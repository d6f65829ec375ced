package io.bertgateway.rpc.client;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.util.ReferenceCountUtil;
import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertRpcException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.internal.flow.Alarm;
import io.bertgateway.rpc.internal.flow.Loop;
import io.bertgateway.rpc.internal.peer.AnswerLease;
import io.bertgateway.rpc.internal.peer.Incoming;
import io.bertgateway.rpc.internal.peer.MessageBoundary;

/**
 * Gathers the messages of one connection and passes their packets on. A small one is read
 * and handed on at once. A larger one is first leased for the exchange that it answers,
 * and while there is no room the socket is not read. One that nobody waits for is
 * skipped.
 */
final class AnswerAssembler extends ChannelInboundHandlerAdapter {

	/** An answer that waits on a multiplexed connection holds up all that follow it. */
	private static final long SHARED_PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

	private static final byte[] EMPTY = {};

	/** What the socket had delivered by the time that reading stopped. */
	private final Deque<Object> backlog = new ArrayDeque<>();

	private final Channel channel;

	private final Alarm alarm;

	private final int maxSize;

	private Recipients recipients = (id) -> null;

	private @Nullable ChannelHandlerContext context;

	private State state = State.SKIPPING;

	private MessageBoundary.@Nullable Start message;

	private byte[] bytes = EMPTY;

	private int size;

	private long heap;

	private @Nullable Claim claim;

	/** Whether the last wait was in vain, so that the next would be too. */
	private boolean discouraged;

	AnswerAssembler(Channel channel, int maxSize) {
		this.channel = channel;
		this.alarm = new Alarm(Loop.of(channel.eventLoop()), this::review);
		this.maxSize = maxSize;
	}

	void deliverTo(Recipients recipients) {
		this.recipients = recipients;
	}

	@Override
	public void handlerAdded(ChannelHandlerContext context) {
		this.context = context;
	}

	@Override
	public void channelRead(ChannelHandlerContext context, Object item) {
		if (this.state == State.WAITING) {
			this.backlog.add(item);
		}
		else {
			accept(item);
		}
	}

	private void accept(Object item) {
		if (item instanceof MessageBoundary.Start start) {
			this.message = start;
			this.bytes = new byte[(int) ((start.length() < 0) ? AnswerLease.SMALL_MESSAGE
					: Math.min(start.length(), AnswerLease.SMALL_MESSAGE))];
			this.state = State.GATHERING;
		}
		else if (item instanceof ByteBuf buffer) {
			try {
				append(buffer);
			}
			finally {
				buffer.release();
			}
		}
		else if (!(item instanceof MessageBoundary.End)) {
			passOn(item);
		}
		else if (this.state == State.GATHERING) {
			finish();
		}
	}

	private void append(ByteBuf buffer) {
		while (buffer.isReadable() && this.state == State.GATHERING) {
			int length = Math.min(buffer.readableBytes(), this.bytes.length - this.size);
			if (length > 0) {
				buffer.readBytes(this.bytes, this.size, length);
				this.size += length;
			}
			else {
				grow();
			}
		}
		if (this.state == State.WAITING) {
			this.backlog.addFirst(buffer.retain());
		}
	}

	private void grow() {
		long declared = Objects.requireNonNull(this.message).length();
		if (declared > this.maxSize || this.size >= this.maxSize) {
			discard();
			throw new TooLongFrameException("The answer has more than " + this.maxSize + " bytes (max-message-size)");
		}
		Claim claim = claim();
		int capacity = (int) ((declared < 0) ? Math.min(2L * this.size, this.maxSize) : declared);
		if (claim == null) {
			discard();
		}
		else if (claim.lease().tryReserve(capacity)) {
			this.bytes = Arrays.copyOf(this.bytes, capacity);
			this.state = State.GATHERING;
			this.discouraged = false;
			this.alarm.ringBy(claim.deadline());
		}
		else if (!claim.lease().isWorthWaiting(capacity)) {
			fail(claim, claim.lease().refuse());
		}
		else if (this.alarm.now() - claim.since() < patience(claim) && this.channel.isActive()) {
			this.state = State.WAITING;
			this.channel.config().setAutoRead(false);
			this.alarm.ringBy(this.alarm.now() + AnswerLease.RETRY.toNanos());
		}
		else {
			this.discouraged = true;
			fail(claim, claim.lease().refuse());
		}
	}

	private long patience(Claim claim) {
		long longest = (claim.id() == null) ? AnswerLease.PATIENCE.toNanos() : SHARED_PATIENCE_NANOS;
		return this.discouraged ? 0 : Math.min(longest, claim.exchange().timeoutNanos() / 2);
	}

	/** Finds the exchange that the message answers, or null if none waits for it. */
	private @Nullable Claim claim() {
		if (this.claim == null) {
			Term id = Objects.requireNonNull(this.message).reader().idOf(this.bytes, this.size);
			ClientExchange exchange = this.recipients.waitingFor(id);
			if (exchange != null) {
				this.claim = new Claim(id, exchange, new AnswerLease(exchange.memory()), this.alarm.now());
			}
		}
		return this.claim;
	}

	/** Looks again at a message whose exchange may have ended, or whose wait may have. */
	void review() {
		Claim claim = this.claim;
		if (claim == null) {
			return;
		}
		boolean waited = this.state == State.WAITING;
		try {
			if (claim.exchange().isEnded()) {
				discard();
			}
			else if (waited) {
				grow();
			}
			else if (this.alarm.isDue(claim.deadline())) {
				fail(claim, BertError.proxy(502, "An answer to " + claim.exchange().request() + " stopped halfway"));
			}
			while (this.state != State.WAITING && !this.backlog.isEmpty()) {
				accept(this.backlog.remove());
			}
			if (waited && this.state != State.WAITING) {
				this.channel.config().setAutoRead(true);
			}
		}
		catch (RuntimeException ex) {
			Objects.requireNonNull(this.context).fireExceptionCaught(ex);
		}
	}

	private void finish() {
		List<Incoming> packets;
		try {
			packets = Objects.requireNonNull(this.message).reader().read(this.bytes, this.size, this::allocate);
		}
		catch (BertRpcException ex) {
			packets = (this.claim != null) ? List.of(Incoming.of(this.claim.id(), ex.error())) : List.of();
		}
		Claim claim = this.claim;
		this.claim = null;
		discard();
		// A subscription may last for ever, so its items are leased only until they are
		// taken.
		if (claim != null && claim.exchange().kind() != ClientExchange.Kind.SUBSCRIBE) {
			claim.lease().keepTerms();
		}
		packets.forEach(this::passOn);
		if (claim != null) {
			claim.lease().close();
		}
	}

	private void allocate(long heap) {
		this.heap += heap;
		if (this.claim != null || this.heap > AnswerLease.SMALL_TERMS) {
			Claim claim = claim();
			if (claim == null) {
				throw new BertServerException(503, "Nobody waits for this answer");
			}
			claim.lease().allocate(this.heap);
			this.heap = 0;
		}
	}

	private void fail(Claim claim, BertError error) {
		discard();
		passOn(Incoming.of(claim.id(), error));
	}

	private void passOn(Object item) {
		Objects.requireNonNull(this.context).fireChannelRead(item);
	}

	private void discard() {
		if (this.claim != null) {
			this.claim.lease().close();
			this.claim = null;
		}
		this.state = State.SKIPPING;
		this.bytes = EMPTY;
		this.size = 0;
		this.heap = 0;
	}

	/** A server that closes after its answer may have sent all of one that waits. */
	@Override
	public void channelInactive(ChannelHandlerContext context) {
		review();
		context.fireChannelInactive();
	}

	@Override
	public void handlerRemoved(ChannelHandlerContext context) {
		this.alarm.stop();
		discard();
		this.backlog.forEach(ReferenceCountUtil::release);
		this.backlog.clear();
	}

	private enum State {

		/** Keeps the bytes that arrive. */
		GATHERING,

		/** Has no room for them yet. */
		WAITING,

		/** Drops all until the next message starts. */
		SKIPPING

	}

	/** The exchanges of a connection. */
	@FunctionalInterface
	interface Recipients {

		@Nullable ClientExchange waitingFor(@Nullable Term id);

	}

	private record Claim(@Nullable Term id, ClientExchange exchange, AnswerLease lease, long since) {

		long deadline() {
			return this.since + this.exchange.timeoutNanos();
		}

	}

}
