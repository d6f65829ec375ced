package io.bertgateway.rpc.internal.transport;

import java.util.ArrayDeque;
import java.util.Queue;

import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.internal.flow.Budget;
import io.bertgateway.rpc.internal.flow.Lease;

/** What has been read from a channel and not yet parsed. */
final class InputQueue {

	private final Queue<ByteBuf> buffers = new ArrayDeque<>(1);

	private final Lease lease;

	InputQueue(Budget budget) {
		this.lease = Lease.empty(budget);
	}

	void add(ByteBuf bytes) {
		this.buffers.add(bytes);
	}

	/** Returns the next unread bytes, if there are any. */
	@Nullable ByteBuf next() {
		ByteBuf bytes;
		while ((bytes = this.buffers.peek()) != null && !bytes.isReadable()) {
			this.buffers.remove().release();
		}
		return bytes;
	}

	boolean isEmpty() {
		return this.buffers.isEmpty();
	}

	/** Leases what has to wait, and tells whether there was room. */
	boolean tryHold() {
		return this.lease.tryResize(capacity());
	}

	/** Leases what has to wait whether or not there is room. */
	void hold() {
		if (!tryHold()) {
			this.lease.forceGrow(capacity() - this.lease.size());
		}
	}

	private long capacity() {
		return isEmpty() ? 0 : this.buffers.stream().mapToLong(ByteBuf::capacity).sum();
	}

	void discard() {
		for (ByteBuf bytes = this.buffers.poll(); bytes != null; bytes = this.buffers.poll()) {
			bytes.release();
		}
		this.lease.shrink(this.lease.size());
	}

}
