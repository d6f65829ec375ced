package io.bertgateway.rpc.node.internal;

import java.io.IOException;
import java.util.List;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageCodec;
import io.netty.handler.codec.CorruptedFrameException;
import io.netty.handler.timeout.IdleState;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermCursor;
import io.bertgateway.core.TermMismatchException;
import io.bertgateway.core.TupleTerm;

/**
 * Carries multiplexed BERT-RPC packets over a distribution connection. A frame is a
 * 4-byte length, the byte 112, a control term and perhaps a payload; an empty one is a
 * tick.
 */
final class NodeCodec extends ByteToMessageCodec<Term> {

	private static final int HEADER = 4;

	private static final int PASS_THROUGH = 112;

	/** More than any control term with two node names in it. */
	private static final int CONTROL_ROOM = 8192;

	private static final int TICK_SECONDS = 15;

	private static final int MAX_SILENT_TICKS = 4;

	private static final BertWriter CONTROL_WRITER = BertWriter.of(Dialect.ERLANG);

	private final NodeCalls calls;

	private final BertReader reader;

	private final BertWriter writer;

	private final long maxFrame;

	private long toSkip;

	private int silentTicks;

	NodeCodec(NodeCalls calls, Limits limits) {
		super(Term.class);
		this.calls = calls;
		this.reader = BertReader.builder().limits(limits).build();
		this.writer = BertWriter.builder().dialect(Dialect.ERLANG).limits(limits).build();
		this.maxFrame = Math.min(limits.maxMessageSize(), Integer.MAX_VALUE - 2L * CONTROL_ROOM) + CONTROL_ROOM;
	}

	/** Returns the handler that must come before this one. */
	static ChannelHandler idleTimer() {
		return new IdleStateHandler(TICK_SECONDS, TICK_SECONDS, 0);
	}

	@Override
	protected void encode(ChannelHandlerContext context, Term packet, ByteBuf out) {
		NodeCalls.Signal request = this.calls.request(packet);
		if (request != null) {
			encode(request, out);
		}
	}

	private void encode(NodeCalls.Signal signal, ByteBuf out) {
		byte[] control = CONTROL_WRITER.write(signal.control());
		byte[] payload = (signal.payload() != null) ? this.writer.write(signal.payload()) : new byte[0];
		out.writeInt(1 + control.length + payload.length)
			.writeByte(PASS_THROUGH)
			.writeBytes(control)
			.writeBytes(payload);
	}

	private void send(ChannelHandlerContext context, NodeCalls.Signal signal) {
		ByteBuf frame = Unpooled.buffer();
		encode(signal, frame);
		context.writeAndFlush(frame, context.voidPromise());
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
		if (in.readableBytes() < HEADER) {
			return;
		}
		long length = in.getUnsignedInt(in.readerIndex());
		// Of a frame that is too large only the control term is read, so that one call
		// fails and not all.
		int wanted = (int) ((length > this.maxFrame) ? CONTROL_ROOM : length);
		if (in.readableBytes() - HEADER < wanted) {
			return;
		}
		byte[] frame = new byte[wanted];
		in.skipBytes(HEADER).readBytes(frame);
		this.toSkip = length - wanted;
		if (length == 0) {
			tick(context);
		}
		else {
			decodeFrame(context, frame, out);
		}
	}

	private void decodeFrame(ChannelHandlerContext context, byte[] frame, List<Object> out) {
		if (frame[0] != PASS_THROUGH) {
			throw new CorruptedFrameException("The node sent a frame of the type " + (frame[0] & 0xff));
		}
		TupleTerm control;
		try (TermCursor cursor = BertReader.create().cursor(frame, 1, frame.length - 1)) {
			cursor.next();
			control = cursor.term().asTuple();
		}
		out.addAll(this.calls.answers(control, () -> payload(frame)));
		NodeCalls.Signal refusal = NodeCalls.refusal(control);
		if (refusal != null && context.channel().isWritable()) {
			send(context, refusal);
		}
	}

	private Term payload(byte[] frame) {
		if (this.toSkip > 0) {
			throw new TermMismatchException(
					"it has more than " + this.reader.limits().maxMessageSize() + " bytes (max-message-size)");
		}
		try (TermCursor cursor = this.reader.cursor(frame, 1, frame.length - 1)) {
			cursor.next();
			cursor.skip();
			cursor.next();
			return cursor.term();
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
