package io.bertgateway.core;

import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

import org.jspecify.annotations.Nullable;

/**
 * Inflates one compressed term, and holds it to the size that it declares.
 */
final class Inflation implements AutoCloseable {

	private static final int FIRST_CAPACITY = 64 * 1024;

	private final Inflater inflater;

	private final long size;

	private final long offset;

	private final byte[] excess = new byte[1];

	private byte @Nullable [] discarded;

	Inflation(long size, Limits limits, long offset) {
		if (size >= limits.maxMessageSize()) {
			throw Limits.tooLarge(limits.maxMessageSize());
		}
		this.size = size;
		this.offset = offset;
		this.inflater = new Inflater();
	}

	static MalformedTermException endsEarly(long offset) {
		return new MalformedTermException("The compressed data ends before its term does", offset);
	}

	static MalformedTermException endsLate(long offset) {
		return new MalformedTermException("The compressed data goes on after its term", offset);
	}

	void supply(byte[] bytes, int at, int length) {
		this.inflater.setInput(bytes, at, length);
	}

	/** Returns how many of the supplied bytes lie after the compressed data. */
	int unusedInput() {
		return this.inflater.getRemaining();
	}

	/** Returns how many bytes it gave: 0 if it needs more input, and -1 at the end. */
	int read(byte[] target, int at, int length) {
		try {
			long left = this.size - this.inflater.getBytesWritten();
			int count = (left > 0) ? this.inflater.inflate(target, at, (int) Math.min(length, left))
					: this.inflater.inflate(this.excess);
			long total = this.inflater.getBytesWritten();
			if (total > this.size || (this.inflater.finished() && total < this.size)) {
				throw new MalformedTermException(
						"The compressed term does not have the " + this.size + " bytes that it declares", this.offset);
			}
			if (this.inflater.needsDictionary()) {
				throw new DataFormatException();
			}
			return (count == 0 && this.inflater.finished()) ? -1 : count;
		}
		catch (DataFormatException ex) {
			throw new MalformedTermException("The compressed term is not valid zlib data", this.offset);
		}
	}

	/** Inflates what was supplied without keeping it, and tells whether that was all. */
	boolean discard() {
		if (this.discarded == null) {
			this.discarded = new byte[(int) Math.min(this.size + 1, 8192)];
		}
		int count = 1;
		while (count > 0) {
			count = read(this.discarded, 0, this.discarded.length);
		}
		return count < 0;
	}

	/** Inflates all that was supplied. The array grows only as real bytes come out. */
	byte[] readAll(LongConsumer allocation) {
		if (this.size > Bytes.MAX_ARRAY) {
			throw Limits.tooLarge(Bytes.MAX_ARRAY);
		}
		byte[] all = new byte[0];
		int length = 0;
		while (true) {
			if (length == all.length && length < this.size) {
				int capacity = (int) Math.min(this.size, Math.max(FIRST_CAPACITY, 4L * length));
				allocation.accept(capacity - (long) length);
				all = Arrays.copyOf(all, capacity);
			}
			int count = read(all, length, all.length - length);
			if (count < 0) {
				return all;
			}
			if (count == 0) {
				throw new IncompleteTermException("The input ends inside the compressed term", this.offset);
			}
			length += count;
		}
	}

	@Override
	public void close() {
		this.inflater.end();
	}

}
