package io.bertgateway.rpc.internal.transport;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;

import io.bertgateway.rpc.internal.flow.Account;
import io.bertgateway.rpc.internal.flow.Lease;

/**
 * The unsent bytes of a channel. Small answers leave together in one write. Large ones
 * stay on the heap and are copied out piece by piece, which bounds the direct memory, and
 * tells a slow peer from one that has stopped reading.
 */
public final class OutputQueue {

	private static final int PIECE = 64 * 1024;

	private static final int FIRST_CAPACITY = 512;

	private static final byte[] EMPTY = {};

	private static final int MAX_GATHERED_PART = 2 * 1024;

	private static final int MAX_COPIED = 256 * 1024;

	private static final int MAX_UNSENT_WHEN_OVERDRAWN = 4 * 1024;

	private final Queue<Part> uncopied = new ArrayDeque<>(0);

	private final ChannelHandlerContext context;

	private final Account account;

	private final Runnable onRoom;

	/**
	 * The next write. An array takes small parts much faster than a direct buffer does.
	 */
	private byte[] gathered = EMPTY;

	private int size;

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
		makeRoom(length);
		for (int shift = 8 * (length - 1); shift >= 0; shift -= 8) {
			this.gathered[this.size++] = (byte) (value >> shift);
		}
	}

	/** Adds bytes, and takes over their lease. */
	public void body(byte[] bytes, Lease lease) {
		if (bytes.length > MAX_GATHERED_PART || !takesSmall()) {
			body(ByteBuffer.wrap(bytes), lease);
			return;
		}
		this.added += bytes.length;
		this.copied += bytes.length;
		makeRoom(bytes.length);
		System.arraycopy(bytes, 0, this.gathered, this.size, bytes.length);
		this.size += bytes.length;
		this.bufferLease.absorb(lease);
	}

	public void body(ByteBuffer bytes, Lease lease) {
		if (!bytes.hasRemaining()) {
			lease.close();
			return;
		}
		this.added += bytes.remaining();
		this.uncopied.add(new Part(bytes, lease));
	}

	private boolean takesSmall() {
		return this.uncopied.isEmpty() && this.copied - this.sent < MAX_COPIED && this.size < PIECE;
	}

	private void makeRoom(int length) {
		if (length > this.gathered.length - this.size) {
			this.gathered = Arrays.copyOf(this.gathered, Math.max(2 * (this.size + length), FIRST_CAPACITY));
		}
	}

	void flush() {
		while (this.size > 0 || (!this.uncopied.isEmpty() && this.copied - this.sent < MAX_COPIED)) {
			write(nextPiece());
		}
		if (this.flushed != this.copied) {
			this.flushed = this.copied;
			this.context.flush();
		}
	}

	/** Returns what was gathered, and as much of the large parts as fits behind it. */
	private ByteBuf nextPiece() {
		int more = (int) Math.min(this.added - this.copied, Math.max(PIECE - this.size, 0));
		ByteBuf buffer = allocate(this.size + more).writeBytes(this.gathered, 0, this.size);
		if (this.gathered.length > FIRST_CAPACITY) {
			this.gathered = EMPTY;
		}
		this.size = 0;
		this.copied += more;
		Part part;
		while ((part = this.uncopied.peek()) != null && more > 0) {
			ByteBuffer bytes = part.bytes();
			int end = bytes.limit();
			int length = Math.min(bytes.remaining(), more);
			more -= length;
			buffer.writeBytes(bytes.limit(bytes.position() + length));
			if (!bytes.limit(end).hasRemaining()) {
				this.uncopied.remove().lease().close();
			}
		}
		return buffer;
	}

	// The spare is larger than what is leased, so a connection holds one at most.
	private ByteBuf allocate(int length) {
		boolean allSent = this.copied - this.size == this.sent;
		return (allSent && length <= SpareBuffer.SIZE) ? SpareBuffer.take(this.context.alloc())
				: this.context.alloc().ioBuffer(length);
	}

	private void write(ByteBuf buffer) {
		int length = buffer.readableBytes();
		Lease lease = this.bufferLease;
		lease.forceGrow(Math.max(length - lease.size(), 0));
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

	/** Tells whether one small write is due, and nothing else is unsent. */
	boolean hasOnlyAFewBytes() {
		return this.size > 0 && this.size <= SpareBuffer.SIZE && this.added - this.sent == this.size;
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
		this.gathered = EMPTY;
		this.size = 0;
		this.bufferLease.close();
		for (Part part = this.uncopied.poll(); part != null; part = this.uncopied.poll()) {
			part.lease().close();
		}
	}

	private record Part(ByteBuffer bytes, Lease lease) {
	}

}
