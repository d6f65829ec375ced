package io.bertgateway.rpc.node.internal;

import java.io.IOException;
import java.util.List;
import java.util.Objects;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.timeout.IdleState;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import org.jspecify.annotations.Nullable;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.internal.peer.Framing;
import io.bertgateway.rpc.internal.peer.Incoming;
import io.bertgateway.rpc.internal.peer.MessageBoundary;
import io.bertgateway.rpc.internal.protocol.Request;

/** Carries multiplexed BERT-RPC packets over a connection that we have dialled. */
final class NodeCodec extends ByteToMessageDecoder implements Framing {

	private static final int TICK_SECONDS = 15;

	private static final int MAX_SILENT_TICKS = 4;

	private final RemoteNode remote;

	private final NodeCalls calls;

	private final BertReader reader;

	private final BertWriter writer;

	/** What is left of the frame. */
	private long rest;

	/** Whether that is the outcome of a call, or is to be dropped. */
	private boolean passing;

	private int silentTicks;

	NodeCodec(LocalNode local, RemoteNode remote, Limits limits) {
		this.remote = remote;
		this.calls = new NodeCalls(local, remote.init());
		this.reader = BertReader.builder().limits(limits).build();
		this.writer = BertWriter.builder().dialect(Dialect.ERLANG).limits(limits).build();
	}

	/** Returns the handler that must come before this one. */
	static ChannelHandler idleTimer() {
		return new IdleStateHandler(TICK_SECONDS, TICK_SECONDS, 0);
	}

	@Override
	public @Nullable ByteBuf frame(@Nullable Term id, Request packet) {
		Signal request = this.calls.request(Objects.requireNonNull(id), packet);
		if (request == null) {
			return null;
		}
		byte[] payload = this.writer.write(Objects.requireNonNull(request.payload()));
		this.remote.checkReadable(payload, 0, payload.length);
		return Unpooled.wrappedBuffer(request.startFrame(payload.length), payload);
	}

	private static void send(ChannelHandlerContext context, Signal signal) {
		context.writeAndFlush(Unpooled.wrappedBuffer(signal.toFrame()), context.voidPromise());
	}

	@Override
	protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
		this.silentTicks = 0;
		if (this.rest == 0 && !startFrame(context, in, out)) {
			return;
		}
		int length = (int) Math.min(this.rest, in.readableBytes());
		this.rest -= length;
		if (!this.passing) {
			in.skipBytes(length);
			return;
		}
		out.add(in.readRetainedSlice(length));
		if (this.rest == 0) {
			out.add(new MessageBoundary.End());
		}
	}

	/** Reads a frame up to its payload, once its control term must have arrived. */
	private boolean startFrame(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
		if (in.readableBytes() < Signal.HEADER) {
			return false;
		}
		long length = in.getUnsignedInt(in.readerIndex());
		int headLength = (int) Math.min(length, Signal.CONTROL_ROOM);
		if (in.readableBytes() - Signal.HEADER < headLength) {
			return false;
		}
		in.skipBytes(Signal.HEADER);
		if (length == 0) {
			tick(context);
			return false;
		}
		byte[] head = ByteBufUtil.getBytes(in, in.readerIndex(), headLength);
		this.passing = false;
		this.rest = length;
		BertReader.FirstTerm first = Signal.readControl(head, headLength);
		TupleTerm control = first.term().asTuple();
		in.skipBytes(first.end());
		this.rest -= first.end();
		startOutcome(control, out);
		Signal answer = EmptyNode.answer(control, () -> this.reader.read(head, first.end(), headLength - first.end()));
		if (answer != null && context.channel().isWritable()) {
			send(context, answer);
		}
		return true;
	}

	/** A payload that is too large is dropped, so that one call fails and not all. */
	private void startOutcome(TupleTerm control, List<Object> out) {
		Incoming spawned = this.calls.spawned(control);
		NodeCalls.Outcome outcome = this.calls.outcome(control, this.reader);
		long max = Math.min(this.reader.limits().maxMessageSize(), Integer.MAX_VALUE - 16);
		if (spawned != null) {
			out.add(spawned);
		}
		else if (outcome != null && this.rest > max) {
			out.add(outcome.unreadable("it has more than " + max + " bytes (max-message-size)"));
		}
		else if (outcome != null) {
			out.add(new MessageBoundary.Start(this.rest, outcome));
			this.passing = true;
		}
	}

	private static void tick(ChannelHandlerContext context) {
		if (context.channel().isWritable()) {
			context.writeAndFlush(Unpooled.copyInt(0), context.voidPromise());
		}
	}

	/** A node's own tick time is unknown, so a silent one is asked for an answer. */
	@Override
	public void userEventTriggered(ChannelHandlerContext context, Object event) {
		if (!(event instanceof IdleStateEvent idle)) {
			context.fireUserEventTriggered(event);
		}
		else if (idle.state() == IdleState.WRITER_IDLE) {
			tick(context);
		}
		else if (++this.silentTicks < MAX_SILENT_TICKS) {
			send(context, this.calls.probe());
		}
		else {
			context.fireExceptionCaught(
					new IOException("the node was silent for " + MAX_SILENT_TICKS * TICK_SECONDS + " seconds"));
		}
	}

}
