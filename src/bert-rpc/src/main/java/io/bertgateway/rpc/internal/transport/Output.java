package io.bertgateway.rpc.internal.transport;

import java.nio.ByteBuffer;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.internal.conversation.MemoryBudget;

/**
 * The unsent bytes of a channel. Small answers leave together in one write, and large
 * ones in pieces, so that a slow peer can be told from one that has stopped reading.
 */
final class Output {

	private static final int PIECE = 64 * 1024;

	private static final int FIRST_CAPACITY = 1024;

	private static final int MAX_UNSENT = 256 * 1024;

	private final ChannelHandlerContext context;

	private final MemoryBudget.Account account;

	private final Runnable drained;

	private @Nullable ByteBuf buffer;

	private boolean needsFlush;

	private long unsent;

	private long progressAt;

	private boolean used;

	Output(ChannelHandlerContext context, MemoryBudget.Account account, Runnable drained) {
		this.context = context;
		this.account = account;
		this.drained = drained;
	}

	/** Adds the low bytes of a number, big-endian, and charges them. */
	void header(long value, int length) {
		this.account.charge(length);
		this.unsent += length;
		ByteBuf buffer = buffer();
		if (length == Integer.BYTES) {
			buffer.writeInt((int) value);
			return;
		}
		for (int shift = 8 * (length - 1); shift >= 0; shift -= 8) {
			buffer.writeByte((int) (value >> shift));
		}
	}

	/** Adds bytes that have been charged. */
	void body(byte[] bytes) {
		if (bytes.length < FIRST_CAPACITY && buffer().readableBytes() < PIECE) {
			this.unsent += bytes.length;
			buffer().writeBytes(bytes);
		}
		else {
			body(ByteBuffer.wrap(bytes));
		}
	}

	void body(ByteBuffer bytes) {
		this.unsent += bytes.remaining();
		int end = bytes.limit();
		while (bytes.position() < end) {
			if (buffer().readableBytes() >= PIECE) {
				write();
			}
			bytes.limit(Math.min(end, bytes.position() + PIECE - buffer().readableBytes()));
			buffer().writeBytes(bytes);
		}
	}

	private ByteBuf buffer() {
		if (this.buffer == null) {
			this.buffer = this.context.alloc().ioBuffer(FIRST_CAPACITY);
		}
		return this.buffer;
	}

	private void write() {
		ByteBuf buffer = this.buffer;
		if (buffer == null) {
			return;
		}
		this.buffer = null;
		this.needsFlush = true;
		int length = buffer.readableBytes();
		this.context.write(buffer).addListener((written) -> {
			if (written.isSuccess()) {
				sent(length);
			}
			else {
				this.context.close();
			}
		});
	}

	private void sent(int length) {
		boolean wasFull = !isWritable();
		this.unsent -= length;
		this.progressAt = System.nanoTime();
		this.used = true;
		this.account.release(length);
		if (wasFull && isWritable()) {
			this.drained.run();
		}
	}

	void flush() {
		write();
		if (this.needsFlush) {
			this.needsFlush = false;
			this.context.flush();
		}
	}

	boolean isWritable() {
		return this.unsent < MAX_UNSENT;
	}

	boolean isEmpty() {
		return this.unsent == 0;
	}

	/** Tells whether anything has left since this {@link System#nanoTime()}. */
	boolean movedSince(long time) {
		return this.used && this.progressAt - time > 0;
	}

	long progressAt() {
		return this.progressAt;
	}

	void discard() {
		if (this.buffer != null) {
			this.buffer.release();
			this.buffer = null;
		}
	}

}
