package io.bertgateway.rpc.node.internal;

import java.io.IOException;
import java.util.List;
import java.util.Objects;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageCodec;
import io.netty.handler.timeout.IdleState;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermMismatchException;
import io.bertgateway.core.TupleTerm;

/** Carries multiplexed BERT-RPC packets over a connection that we have dialled. */
final class NodeCodec extends ByteToMessageCodec<Term> {

	private static final int TICK_SECONDS = 15;

	private static final int MAX_SILENT_TICKS = 4;

	private final RemoteNode remote;

	private final NodeCalls calls;

	private final BertReader reader;

	private final BertWriter writer;

	private final long maxFrame;

	private long toSkip;

	private int silentTicks;

	NodeCodec(LocalNode local, RemoteNode remote, Limits limits) {
		super(Term.class);
		this.remote = remote;
		this.calls = new NodeCalls(local, remote.init());
		this.reader = BertReader.builder().limits(limits).build();
		this.writer = BertWriter.builder().dialect(Dialect.ERLANG).limits(limits).build();
		this.maxFrame = Math.min(limits.maxMessageSize(), Integer.MAX_VALUE - 2L * Signal.CONTROL_ROOM)
				+ Signal.CONTROL_ROOM;
	}

	/** Returns the handler that must come before this one. */
	static ChannelHandler idleTimer() {
		return new IdleStateHandler(TICK_SECONDS, TICK_SECONDS, 0);
	}

	@Override
	protected void encode(ChannelHandlerContext context, Term packet, ByteBuf out) {
		Signal request = this.calls.request(packet);
		if (request != null) {
			byte[] payload = this.writer.write(Objects.requireNonNull(request.payload()));
			this.remote.checkReadable(payload, 0, payload.length);
			out.writeBytes(request.startFrame(payload.length)).writeBytes(payload);
		}
	}

	private static void send(ChannelHandlerContext context, Signal signal) {
		context.writeAndFlush(Unpooled.wrappedBuffer(signal.toFrame()), context.voidPromise());
	}

	@Override
	protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
		this.silentTicks = 0;
		if (this.toSkip > 0) {
			int skipped = (int) Math.min(this.toSkip, in.readableBytes());
			in.skipBytes(skipped);
			this.toSkip -= skipped;
			return;
		}
		if (in.readableBytes() < Signal.HEADER) {
			return;
		}
		long length = in.getUnsignedInt(in.readerIndex());
		// Of a frame that is too large only the control term is read, so that one call
		// fails and not all.
		int wanted = (int) ((length > this.maxFrame) ? Signal.CONTROL_ROOM : length);
		if (in.readableBytes() - Signal.HEADER < wanted) {
			return;
		}
		byte[] frame = new byte[wanted];
		in.skipBytes(Signal.HEADER).readBytes(frame);
		this.toSkip = length - wanted;
		if (length == 0) {
			tick(context);
		}
		else {
			decodeFrame(context, frame, out);
		}
	}

	private void decodeFrame(ChannelHandlerContext context, byte[] frame, List<Object> out) {
		BertReader.FirstTerm first = Signal.readControl(frame, frame.length);
		TupleTerm control = first.term().asTuple();
		out.addAll(this.calls.answers(control, () -> payload(frame, first.end())));
		Signal answer = EmptyNode.answer(control, () -> payload(frame, first.end()));
		if (answer != null && context.channel().isWritable()) {
			send(context, answer);
		}
	}

	private Term payload(byte[] frame, int start) {
		if (this.toSkip > 0) {
			throw new TermMismatchException(
					"it has more than " + this.reader.limits().maxMessageSize() + " bytes (max-message-size)");
		}
		return this.reader.read(frame, start, frame.length - start);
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
