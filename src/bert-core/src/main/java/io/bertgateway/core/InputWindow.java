package io.bertgateway.core;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

import org.jspecify.annotations.Nullable;

/**
 * The bytes around a cursor: all of an array, or a sliding part of a stream. A stream is
 * asked only when the bytes at hand do not suffice, so a socket is never read too early.
 */
final class InputWindow {

	private static final int FIRST_CAPACITY = 8192;

	private final @Nullable Source source;

	private final Limits limits;

	byte[] bytes;

	int position;

	int end;

	/** Added to a position, this gives its offset in the input. */
	long base;

	/** Bytes from this position on stay in the window. */
	int mark;

	/** The offset that the current message may not pass. */
	long sizeLimit = Long.MAX_VALUE;

	/** The position up to which neither the source nor the limit needs a look. */
	int threshold;

	InputWindow(byte[] bytes, int start, int end, Limits limits) {
		this.source = null;
		this.limits = limits;
		this.bytes = bytes;
		this.position = start;
		this.end = end;
		this.base = -start;
	}

	InputWindow(Source source, long offset, Limits limits) {
		this.source = source;
		this.limits = limits;
		this.bytes = new byte[FIRST_CAPACITY];
		this.base = offset;
	}

	boolean isWhole() {
		return this.source == null;
	}

	long offset() {
		return this.base + this.position;
	}

	void startMessage() {
		this.sizeLimit = this.limits.endOfMessageAt(offset());
		updateThreshold();
	}

	private void updateThreshold() {
		this.threshold = (this.sizeLimit >= this.base + this.end) ? this.end : (int) (this.sizeLimit - this.base);
	}

	boolean hasMore() {
		this.mark = this.position;
		return this.position < this.end || fill();
	}

	/** Steps over so many bytes and returns where they start in {@link #bytes}. */
	int take(long length) {
		if (length > this.threshold - this.position) {
			require(length);
		}
		int at = this.position;
		this.position = at + (int) length;
		return at;
	}

	int u8() {
		int at = take(1);
		return this.bytes[at] & 0xFF;
	}

	int u16() {
		int at = take(2);
		return Bytes.u16(this.bytes, at);
	}

	int i32() {
		int at = take(4);
		return Bytes.i32(this.bytes, at);
	}

	long u32() {
		return Integer.toUnsignedLong(i32());
	}

	void checkSize(long length) {
		if (length > this.sizeLimit - offset()) {
			throw Limits.tooLarge(this.limits.maxMessageSize());
		}
	}

	void require(long length) {
		checkSize(length);
		while (length > this.end - this.position) {
			fillOrFail();
		}
	}

	/** Lets go of what was read, and returns how many of the wanted bytes are at hand. */
	int piece(long wanted) {
		this.mark = this.position;
		require(1);
		return (int) Math.min(wanted, this.end - this.position);
	}

	void skip(long length) {
		if (length <= this.threshold - this.position) {
			this.position += (int) length;
			return;
		}
		for (long left = length; left > 0;) {
			int count = piece(left);
			this.position += count;
			left -= count;
		}
	}

	/** Moves past a term. Only if asked to keep it does the window grow to hold it. */
	void scan(TermScanner scanner, boolean keep) {
		while (true) {
			this.position = scanner.advance(this.bytes, this.position, this.end, this.base);
			if (scanner.isDone()) {
				return;
			}
			if (!keep) {
				this.mark = this.position;
			}
			fillOrFail();
		}
	}

	void fillOrFail() {
		if (!fill()) {
			throw (this.source != null) ? this.source.endsEarly(this.base + this.end)
					: IncompleteTermException.at(this.base + this.end);
		}
	}

	private boolean fill() {
		if (this.source == null) {
			return false;
		}
		if (this.end == this.bytes.length) {
			makeRoom();
		}
		try {
			int count = this.source.read(this.bytes, this.end, this.bytes.length - this.end);
			this.end += Math.max(count, 0);
			updateThreshold();
			return count >= 0;
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	private void makeRoom() {
		int kept = this.end - this.mark;
		if (kept == Bytes.MAX_ARRAY) {
			throw Limits.tooLarge(Bytes.MAX_ARRAY);
		}
		int capacity = (int) Math.min(Math.max(2L * kept, FIRST_CAPACITY), Bytes.MAX_ARRAY);
		boolean fits = capacity <= this.bytes.length && capacity > this.bytes.length / 8;
		byte[] target = fits ? this.bytes : new byte[capacity];
		System.arraycopy(this.bytes, this.mark, target, 0, kept);
		this.bytes = target;
		this.base += this.mark;
		this.position -= this.mark;
		this.end = kept;
		this.mark = 0;
	}

	/** Gives bytes as {@link InputStream#read(byte[], int, int)} does. */
	interface Source {

		int read(byte[] target, int at, int length) throws IOException;

		default MalformedTermException endsEarly(long offset) {
			return IncompleteTermException.at(offset);
		}

	}

}
