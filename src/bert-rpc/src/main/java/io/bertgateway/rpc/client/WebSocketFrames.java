package io.bertgateway.rpc.client;

import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.LongConsumer;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.CorruptedFrameException;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.peer.Incoming;
import io.bertgateway.rpc.internal.peer.MessageBoundary;
import io.bertgateway.rpc.internal.peer.MessageReader;
import io.bertgateway.rpc.internal.protocol.Opcode;
import io.bertgateway.rpc.internal.protocol.Requests;

/**
 * Reads a server's WebSocket frames. Netty's decoder would gather a whole frame before
 * its memory could be leased. Control frames still go to Netty's protocol handler.
 */
final class WebSocketFrames extends ByteToMessageDecoder {

	private static final int FINAL = 0x80;

	private static final int MAX_SHORT_LENGTH = 125;

	private final ClientSettings settings;

	private final MessageReader binary;

	private final MessageReader text;

	private boolean inMessage;

	private boolean lastFrame;

	private long restOfFrame;

	WebSocketFrames(ClientSettings settings) {
		this.settings = settings;
		this.binary = MessageReader.of(settings.reader());
		this.text = new Base64Reader(this.binary);
	}

	@Override
	protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
		try {
			if (this.restOfFrame > 0 || startsData(context, in, out)) {
				readData(in, out);
			}
		}
		catch (DecoderException ex) {
			in.skipBytes(in.readableBytes());
			throw ex;
		}
	}

	/** Reads a header if it is all there, and with it all of a control frame. */
	private boolean startsData(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
		int start = in.readerIndex();
		int shortLength = (in.readableBytes() >= 2) ? in.getByte(start + 1) : 0;
		int headerSize = 2 + ((shortLength == 126) ? Short.BYTES : 0) + ((shortLength == 127) ? Long.BYTES : 0);
		if (in.readableBytes() < headerSize) {
			return false;
		}
		long length = switch (shortLength) {
			case 126 -> in.getUnsignedShort(start + 2);
			case 127 -> in.getLong(start + 2);
			default -> shortLength;
		};
		require(length >= 0, "a masked WebSocket frame, or one of negative length");
		boolean last = (in.getByte(start) & FINAL) != 0;
		// With the reserved bits, which no extension has given a meaning.
		int opcode = in.getByte(start) & 0x7F;
		if (opcode <= Opcode.BINARY) {
			in.skipBytes(headerSize);
			startData(opcode, length, last, out);
			return true;
		}
		require(opcode >= Opcode.CLOSE && opcode <= Opcode.PONG && last && length <= MAX_SHORT_LENGTH,
				"an invalid WebSocket frame");
		if (in.readableBytes() < headerSize + length) {
			return false;
		}
		in.skipBytes(headerSize);
		// Pongs would pile up for a server that does not read.
		if (opcode == Opcode.PING && !context.channel().isWritable()) {
			in.skipBytes((int) length);
		}
		else {
			ByteBuf content = in.readRetainedSlice((int) length);
			out.add(switch (opcode) {
				case Opcode.CLOSE -> new CloseWebSocketFrame(true, 0, content);
				case Opcode.PING -> new PingWebSocketFrame(content);
				default -> new PongWebSocketFrame(content);
			});
		}
		return false;
	}

	private void startData(int opcode, long length, boolean last, List<Object> out) {
		require(this.inMessage == (opcode == Opcode.CONTINUATION), "WebSocket fragments out of order");
		if (length > this.settings.maxMessageSize()) {
			throw this.settings.tooLong(length);
		}
		if (!this.inMessage) {
			out.add(new MessageBoundary.Start(last ? length : MessageBoundary.UNKNOWN_LENGTH,
					(opcode == Opcode.TEXT) ? this.text : this.binary));
		}
		this.inMessage = true;
		this.lastFrame = last;
		this.restOfFrame = length;
	}

	private void readData(ByteBuf in, List<Object> out) {
		int length = (int) Math.min(this.restOfFrame, in.readableBytes());
		this.restOfFrame -= length;
		out.add(in.readRetainedSlice(length));
		if (this.restOfFrame == 0 && this.lastFrame) {
			this.inMessage = false;
			out.add(new MessageBoundary.End());
		}
	}

	private static void require(boolean valid, String otherwise) {
		if (!valid) {
			throw new CorruptedFrameException("The server sent " + otherwise);
		}
	}

	private record Base64Reader(MessageReader decoded) implements MessageReader {

		@Override
		public List<Incoming> read(byte[] bytes, int length, LongConsumer allocation) {
			allocation.accept(2L * length);
			byte[] term = decode(bytes, length);
			return this.decoded.read(term, term.length, allocation);
		}

		@Override
		public @Nullable Term idOf(byte[] head, int length) {
			byte[] start = decode(head, Math.min(length, Requests.HEAD_SIZE / 3 * 4));
			return this.decoded.idOf(start, start.length);
		}

		private static byte[] decode(byte[] text, int length) {
			return Base64.getMimeDecoder().decode((length == text.length) ? text : Arrays.copyOf(text, length));
		}

	}

}
