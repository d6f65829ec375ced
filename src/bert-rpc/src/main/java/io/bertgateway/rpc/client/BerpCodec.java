package io.bertgateway.rpc.client;

import java.nio.ByteBuffer;
import java.util.List;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageCodec;
import io.netty.handler.codec.TooLongFrameException;

import io.bertgateway.core.Term;

/**
 * Frames terms with a 4-byte length. A response stream is passed on as
 * {@link ByteBuffer}s in whatever pieces arrive, since one chunk may be larger than the
 * heap; an empty buffer ends it.
 */
final class BerpCodec extends ByteToMessageCodec<Term> implements Wire {

	private static final int HEADER = 4;

	private final ClientSettings settings;

	private boolean streaming;

	private long restOfChunk;

	private boolean drained = true;

	BerpCodec(ClientSettings settings) {
		super(Term.class);
		this.settings = settings;
	}

	@Override
	protected void encode(ChannelHandlerContext context, Term term, ByteBuf out) {
		byte[] bytes = this.settings.writer().write(term);
		out.ensureWritable(HEADER + bytes.length).writeInt(bytes.length).writeBytes(bytes);
	}

	@Override
	protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
		if (this.restOfChunk > 0) {
			int length = (int) Math.min(this.restOfChunk, in.readableBytes());
			this.restOfChunk -= length;
			out.add(ByteBuffer.wrap(take(in, length)));
		}
		else if (in.readableBytes() >= HEADER) {
			if (this.streaming) {
				decodeChunkHeader(in, out);
			}
			else {
				decodeTerm(in, out);
			}
		}
		this.drained = !in.isReadable();
	}

	private void decodeChunkHeader(ByteBuf in, List<Object> out) {
		this.restOfChunk = in.readUnsignedInt();
		if (this.restOfChunk == 0) {
			this.streaming = false;
			out.add(ByteBuffer.allocate(0));
		}
	}

	private void decodeTerm(ByteBuf in, List<Object> out) {
		long length = in.getUnsignedInt(in.readerIndex());
		if (length > this.settings.maxMessageSize()) {
			in.skipBytes(in.readableBytes());
			throw new TooLongFrameException("The answer declares " + length + " bytes, but max-message-size is "
					+ this.settings.maxMessageSize());
		}
		if (in.readableBytes() - HEADER >= length) {
			out.add(this.settings.reader().read(take(in.skipBytes(HEADER), (int) length)));
		}
	}

	private static byte[] take(ByteBuf in, int length) {
		byte[] bytes = new byte[length];
		in.readBytes(bytes);
		return bytes;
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
