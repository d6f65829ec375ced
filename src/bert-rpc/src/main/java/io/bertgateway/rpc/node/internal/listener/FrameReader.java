package io.bertgateway.rpc.node.internal.listener;

import java.util.Arrays;
import java.util.function.Consumer;

import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.internal.dispatch.Errors;
import io.bertgateway.rpc.internal.flow.Budget;
import io.bertgateway.rpc.internal.flow.Lease;
import io.bertgateway.rpc.node.internal.Signal;

/**
 * Gathers one frame at a time, in an array that grows as bytes arrive and within the
 * budget. Of a frame that cannot be taken it keeps the start, which shows whom to tell:
 * all calls of a node share the connection, so one must not end it.
 */
final class FrameReader {

	private static final byte[] EMPTY = {};

	private final Lease lease;

	private final long maxMessageSize;

	private final Consumer<Frame> receiver;

	private int headerBytes;

	private long length;

	private long received;

	private byte[] bytes = EMPTY;

	private @Nullable BertError refusal;

	/** The receiver must not keep a frame, whose lease ends when it returns. */
	FrameReader(Budget budget, long maxMessageSize, Consumer<Frame> receiver) {
		this.lease = Lease.empty(budget);
		this.maxMessageSize = Math.min(maxMessageSize, Integer.MAX_VALUE - 2L * Signal.CONTROL_ROOM);
		this.receiver = receiver;
	}

	boolean isInFrame() {
		return this.headerBytes > 0;
	}

	/** Consumes bytes, at most to the end of one frame. */
	void read(ByteBuf source) {
		for (; this.headerBytes < Signal.HEADER; this.headerBytes++) {
			if (!source.isReadable()) {
				return;
			}
			this.length = this.length << 8 | source.readUnsignedByte();
		}
		int count = (int) Math.min(this.length - this.received, source.readableBytes());
		if (this.refusal == null && this.received + count > this.bytes.length) {
			makeRoom(this.received + count);
		}
		int kept = (int) Math.max(0, Math.min(count, this.bytes.length - this.received));
		if (kept > 0) {
			source.readBytes(this.bytes, (int) this.received, kept);
		}
		source.skipBytes(count - kept);
		this.received += count;
		if (this.received == this.length) {
			this.receiver.accept(new Frame(this.bytes, this.refusal));
			discard();
		}
	}

	private void makeRoom(long needed) {
		int capacity = (int) Math.min(this.length, Signal.CONTROL_ROOM);
		if (this.length > this.maxMessageSize + Signal.CONTROL_ROOM) {
			this.refusal = Errors.tooLarge("The message", this.maxMessageSize);
		}
		else if (needed > capacity) {
			long larger = Math.min(this.length, Math.max(needed, 2L * this.bytes.length));
			if (this.lease.tryResize(larger)) {
				this.bytes = Arrays.copyOf(this.bytes, (int) larger);
				return;
			}
			this.refusal = Errors.noMemory("this request");
		}
		// A small frame that is all here is gone again before the loop turns.
		if (needed < this.length || this.refusal != null) {
			this.lease.shrink(this.lease.size());
			this.lease.forceGrow(capacity);
		}
		this.bytes = Arrays.copyOf(this.bytes, capacity);
	}

	void discard() {
		this.lease.shrink(this.lease.size());
		this.headerBytes = 0;
		this.length = 0;
		this.received = 0;
		this.bytes = EMPTY;
		this.refusal = null;
	}

}
