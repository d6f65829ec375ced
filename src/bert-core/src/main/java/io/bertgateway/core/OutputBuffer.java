package io.bertgateway.core;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;

import org.jspecify.annotations.Nullable;

/**
 * A growing array for one message. Arrays are borrowed from a small shared pool, not from
 * the thread, so a million virtual threads retain no more than a few platform threads do.
 */
class OutputBuffer {

	private static final int FIRST_CAPACITY = 4096;

	private static final int MAX_POOLED_CAPACITY = 2 * 1024 * 1024;

	private static final int SLOTS = 8;

	/** Keeps the slots on different cache lines. */
	private static final int SLOT_SPACING = 16;

	/** Room to write a whole word where fewer bytes were claimed. */
	private static final int HEADROOM = 8;

	private static final byte[] RELEASED = {};

	private static final AtomicReferenceArray<byte[]> pool = new AtomicReferenceArray<>(SLOTS * SLOT_SPACING);

	/**
	 * One array too large for the pool, which the collector takes when memory is short.
	 */
	private static final AtomicReference<@Nullable SoftReference<byte[]>> spare = new AtomicReference<>();

	private final int maxSize;

	byte[] bytes;

	int size;

	/** The size up to which neither growing nor the limit needs a look. */
	private int threshold;

	OutputBuffer(int maxSize) {
		this.maxSize = maxSize;
		byte[] pooled = pool.getAndSet(slot(), null);
		this.bytes = (pooled != null) ? pooled : new byte[FIRST_CAPACITY];
		this.threshold = Math.min(this.bytes.length - HEADROOM, maxSize);
	}

	private static int slot() {
		return (int) (Thread.currentThread().getId() & (SLOTS - 1)) * SLOT_SPACING;
	}

	/**
	 * Appends so many bytes for the caller to fill, and returns where they start. It may
	 * replace {@link #bytes}, and leaves room to write a whole word past their end.
	 */
	final int claim(long length) {
		int at = this.size;
		if (length > this.threshold - at) {
			grow(at + length);
		}
		this.size = at + (int) length;
		return at;
	}

	private void grow(long needed) {
		if (this.bytes == RELEASED) {
			throw new IllegalStateException("The output is closed");
		}
		if (needed > this.maxSize) {
			throw Limits.tooLarge(this.maxSize);
		}
		this.threshold = (int) Math.min(Math.max(needed + FIRST_CAPACITY, 2L * this.threshold), this.maxSize);
		byte[] larger = (this.threshold > MAX_POOLED_CAPACITY) ? takeSpare(needed + HEADROOM) : null;
		if (larger == null) {
			this.bytes = Arrays.copyOf(this.bytes, this.threshold + HEADROOM);
			return;
		}
		System.arraycopy(this.bytes, 0, larger, 0, this.size);
		recycle(this.bytes);
		this.bytes = larger;
		this.threshold = Math.min(larger.length - HEADROOM, this.maxSize);
	}

	private static byte @Nullable [] takeSpare(long capacity) {
		SoftReference<byte[]> kept = spare.getAndSet(null);
		byte[] array = (kept != null) ? kept.get() : null;
		return (array != null && array.length >= capacity) ? array : null;
	}

	private static void recycle(byte[] array) {
		if (array.length <= MAX_POOLED_CAPACITY + HEADROOM) {
			pool.setRelease(slot(), array);
		}
		else {
			spare.set(new SoftReference<>(array));
		}
	}

	final void put(int tag) {
		int at = claim(1);
		this.bytes[at] = (byte) tag;
	}

	final void put8(int tag, int value) {
		int at = claim(2);
		this.bytes[at] = (byte) tag;
		this.bytes[at + 1] = (byte) value;
	}

	final void put16(int tag, int value) {
		int at = claim(3);
		this.bytes[at] = (byte) tag;
		this.bytes[at + 1] = (byte) (value >> 8);
		this.bytes[at + 2] = (byte) value;
	}

	final void put32(int tag, int value) {
		int at = claim(5);
		this.bytes[at] = (byte) tag;
		Bytes.put32(this.bytes, at + 1, value);
	}

	final void putWord(int value) {
		int at = claim(4);
		Bytes.put32(this.bytes, at, value);
	}

	final void putBytes(byte[] source) {
		putBytes(source, 0, source.length);
	}

	final void putBytes(byte[] source, int offset, int length) {
		int at = claim(length);
		System.arraycopy(source, offset, this.bytes, at, length);
	}

	final byte[] toByteArray() {
		return Arrays.copyOf(this.bytes, this.size);
	}

	/** Gives the array back. Nothing can be written afterwards. */
	final void release() {
		if (this.bytes != RELEASED) {
			recycle(this.bytes);
		}
		this.bytes = RELEASED;
		this.size = 0;
		this.threshold = -1;
	}

}
