package io.bertgateway.rpc.client;

import java.nio.ByteBuffer;
import java.util.List;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.peer.Framing;
import io.bertgateway.rpc.internal.peer.MessageBoundary;
import io.bertgateway.rpc.internal.peer.MessageReader;
import io.bertgateway.rpc.internal.protocol.Request;
import io.bertgateway.rpc.internal.protocol.Requests;

/**
 * Frames messages with a 4-byte length. A response stream is passed on in whatever pieces
 * arrive, since one chunk may be larger than the heap; an empty piece ends it.
 */
final class BerpCodec extends ByteToMessageDecoder implements Framing {

	private static final int HEADER = 4;

	private final ClientSettings settings;

	private final MessageReader reader;

	private boolean streaming;

	/** What is left of the message or the chunk. */
	private long rest;

	private boolean drained = true;

	BerpCodec(ClientSettings settings) {
		this.settings = settings;
		this.reader = MessageReader.of(settings.reader());
	}

	@Override
	public ByteBuf frame(@Nullable Term id, Request packet) {
		byte[] bytes = this.settings.writer().write(Requests.toTerm(id, packet));
		return ByteBufAllocator.DEFAULT.ioBuffer(HEADER + bytes.length).writeInt(bytes.length).writeBytes(bytes);
	}

	@Override
	protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
		if (this.rest == 0 && in.readableBytes() < HEADER) {
			return;
		}
		if (this.streaming) {
			decodeChunk(in, out);
		}
		else {
			decodeMessage(in, out);
		}
		this.drained = !in.isReadable();
	}

	private void decodeChunk(ByteBuf in, List<Object> out) {
		if (this.rest > 0) {
			byte[] piece = new byte[take(in)];
			in.readBytes(piece);
			out.add(new AnswerPart.Chunk(ByteBuffer.wrap(piece)));
			return;
		}
		this.rest = in.readUnsignedInt();
		if (this.rest == 0) {
			this.streaming = false;
			out.add(new AnswerPart.Chunk(ByteBuffer.allocate(0)));
		}
	}

	private void decodeMessage(ByteBuf in, List<Object> out) {
		if (this.rest == 0) {
			long length = in.readUnsignedInt();
			if (length > this.settings.maxMessageSize()) {
				in.skipBytes(in.readableBytes());
				throw this.settings.tooLong(length);
			}
			this.rest = length;
			out.add(new MessageBoundary.Start(length, this.reader));
		}
		out.add(in.readRetainedSlice(take(in)));
		if (this.rest == 0) {
			out.add(new MessageBoundary.End());
		}
	}

	private int take(ByteBuf in) {
		int length = (int) Math.min(this.rest, in.readableBytes());
		this.rest -= length;
		return length;
	}

	/** Bytes behind an answer would be taken for the next caller's. */
	@Override
	public boolean isReusable() {
		return this.drained;
	}

	@Override
	public void expectChunks() {
		this.streaming = true;
	}

}
