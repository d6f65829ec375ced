package io.bertgateway.rpc.internal.transport;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.internal.flow.Account;
import io.bertgateway.rpc.internal.flow.Lease;

/**
 * The unsent bytes of a channel. Small answers leave together in one write. Large ones
 * stay on the heap and are copied out piece by piece, which bounds the direct memory, and
 * tells a slow peer from one that has stopped reading.
 */
public final class OutputQueue {

	private static final int PIECE = 64 * 1024;

	private static final int FIRST_CAPACITY = 1024;

	private static final int MAX_COPIED = 256 * 1024;

	private static final int MAX_UNSENT_WHEN_OVERDRAWN = 4 * 1024;

	private final Queue<Part> uncopied = new ArrayDeque<>(0);

	private final ChannelHandlerContext context;

	private final Account account;

	private final Runnable onRoom;

	private @Nullable ByteBuf buffer;

	private Lease bufferLease;

	/** Counts of all bytes ever: added, copied to a buffer, given to Netty, and sent. */
	private long added;

	private long copied;

	private long flushed;

	private long sent;

	private long sentAt;

	private boolean reportsEmpty;

	/**
	 * Creates a queue.
	 * @param onRoom is told when a flush or more output would be of use
	 */
	OutputQueue(ChannelHandlerContext context, Account account, Runnable onRoom) {
		this.context = context;
		this.account = account;
		this.onRoom = onRoom;
		this.bufferLease = Lease.empty(account);
	}

	/** Adds the low bytes of a number, big-endian. */
	public void header(long value, int length) {
		if (!takesSmall()) {
			body(ByteBuffer.allocate(Long.BYTES).putLong(value).position(Long.BYTES - length),
					Lease.force(this.account, length));
			return;
		}
		this.added += length;
		this.copied += length;
		ByteBuf buffer = buffer();
		if (length == Integer.BYTES) {
			buffer.writeInt((int) value);
			return;
		}
		for (int shift = 8 * (length - 1); shift >= 0; shift -= 8) {
			buffer.writeByte((int) (value >> shift));
		}
	}

	/** Adds bytes, and takes over their lease. */
	public void body(byte[] bytes, Lease lease) {
		if (bytes.length > PIECE || !takesSmall()) {
			body(ByteBuffer.wrap(bytes), lease);
			return;
		}
		this.added += bytes.length;
		this.copied += bytes.length;
		buffer().writeBytes(bytes);
		this.bufferLease.absorb(lease);
	}

	public void body(ByteBuffer bytes, Lease lease) {
		this.added += bytes.remaining();
		this.uncopied.add(new Part(bytes, lease));
	}

	private boolean takesSmall() {
		return this.uncopied.isEmpty() && this.copied - this.sent < MAX_COPIED
				&& (this.buffer == null || this.buffer.readableBytes() < PIECE);
	}

	private ByteBuf buffer() {
		if (this.buffer == null) {
			this.buffer = this.context.alloc().ioBuffer(FIRST_CAPACITY);
		}
		return this.buffer;
	}

	void flush() {
		Part part;
		while ((part = this.uncopied.peek()) != null && this.copied - this.sent < MAX_COPIED) {
			if (buffer().readableBytes() >= PIECE) {
				write();
			}
			else {
				copy(part);
			}
		}
		write();
		if (this.flushed != this.copied) {
			this.flushed = this.copied;
			this.context.flush();
		}
	}

	private void copy(Part part) {
		ByteBuffer bytes = part.bytes();
		int end = bytes.limit();
		int length = Math.min(bytes.remaining(), PIECE - buffer().readableBytes());
		this.bufferLease.forceGrow(length);
		this.copied += length;
		buffer().writeBytes(bytes.limit(bytes.position() + length));
		if (!bytes.limit(end).hasRemaining()) {
			this.uncopied.remove().lease().close();
		}
	}

	private void write() {
		ByteBuf buffer = this.buffer;
		if (buffer == null) {
			return;
		}
		int length = buffer.readableBytes();
		Lease lease = this.bufferLease;
		lease.forceGrow(Math.max(length - lease.size(), 0));
		this.buffer = null;
		if (length == 0) {
			buffer.release();
			return;
		}
		this.bufferLease = Lease.empty(this.account);
		this.context.write(buffer).addListener((written) -> {
			boolean wasFull = !isWritable();
			lease.close();
			if (written.isSuccess()) {
				noteSent(length, wasFull);
			}
			else {
				this.context.close();
			}
		});
	}

	private void noteSent(int length, boolean wasFull) {
		this.sent += length;
		this.sentAt = System.nanoTime();
		if ((wasFull && isWritable()) || (!this.uncopied.isEmpty() && this.copied - this.sent <= PIECE)
				|| (isEmpty() && this.reportsEmpty)) {
			this.onRoom.run();
		}
	}

	/** Has the listener also told when all has left. */
	void reportWhenEmpty() {
		this.reportsEmpty = true;
	}

	boolean isWritable() {
		long unsent = this.added - this.sent;
		return unsent < MAX_UNSENT_WHEN_OVERDRAWN || (unsent < MAX_COPIED && !this.account.isOverdrawn());
	}

	public boolean isEmpty() {
		return this.added == this.sent;
	}

	/** Returns how many bytes the system has taken so far. */
	long sent() {
		return this.sent;
	}

	/** Tells whether it has taken any within so many nanoseconds. */
	boolean hasMovedWithin(long nanos) {
		return this.sent > 0 && System.nanoTime() - this.sentAt < nanos;
	}

	long sentAt() {
		return this.sentAt;
	}

	/** Drops what Netty has not been given. */
	void discard() {
		if (this.buffer != null) {
			this.buffer.release();
			this.buffer = null;
		}
		this.bufferLease.close();
		for (Part part = this.uncopied.poll(); part != null; part = this.uncopied.poll()) {
			part.lease().close();
		}
	}

	private record Part(ByteBuffer bytes, Lease lease) {
	}

}
