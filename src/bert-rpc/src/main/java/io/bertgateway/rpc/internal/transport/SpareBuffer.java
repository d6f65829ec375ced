package io.bertgateway.rpc.internal.transport;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.util.concurrent.FastThreadLocal;

/**
 * A loop's buffer for small writes. The system mostly takes those at once, so one buffer
 * serves all connections in turn, which is cheaper than the allocator's pool.
 */
final class SpareBuffer {

	static final int SIZE = 2 * 1024;

	private static final FastThreadLocal<ByteBuf> spare = new FastThreadLocal<>() {

		@Override
		protected void onRemoval(ByteBuf buffer) {
			buffer.release();
		}

	};

	private SpareBuffer() {
	}

	/** Returns an empty buffer to release as any other. */
	static ByteBuf take(ByteBufAllocator allocator) {
		ByteBuf buffer = spare.getIfExists();
		if (buffer == null || buffer.refCnt() > 1) {
			// A write that has to wait keeps the one that it has.
			spare.remove();
			buffer = allocator.ioBuffer(SIZE, SIZE);
			spare.set(buffer);
		}
		return buffer.clear().retain();
	}

}
