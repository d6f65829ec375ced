package io.bertgateway.core;

import java.nio.ByteBuffer;

import org.jspecify.annotations.Nullable;

/**
 * Reads messages that lie one after another from bytes that come in pieces of any size,
 * without blocking, in time linear in the input. Get one from
 * {@link BertReader#incremental()}; it serves one thread, and is of no use after an
 * exception.
 * <p>
 * Input that is only incomplete gives null. An unknown tag, or a declared size past a
 * limit, fails as soon as it is seen; any other fault once its message is complete.
 */
public final class IncrementalReader {

	private static final int KEPT_CAPACITY = 64 * 1024;

	/** The version, the tag and the size. */
	private static final int COMPRESSED_HEADER = 6;

	private final BertReader reader;

	private byte[] bytes = {};

	private int start;

	private int end;

	/** Where the current message starts in the input. */
	private long offset;

	/** How many bytes of the current message have been looked at. */
	private int scanned;

	private @Nullable TermScanner scanner;

	private @Nullable Inflation inflation;

	boolean version2;

	IncrementalReader(BertReader reader) {
		this.reader = reader;
	}

	/** Copies more input. Afterwards call {@link #poll()} until it returns null. */
	public void feed(byte[] input, int offset, int length) {
		feed(ByteBuffer.wrap(input, offset, length));
	}

	/** Copies and consumes what remains in a buffer. */
	public void feed(ByteBuffer input) {
		int length = input.remaining();
		if (length > this.bytes.length - this.end) {
			long needed = (long) buffered() + length;
			if (needed > Bytes.MAX_ARRAY) {
				throw Limits.tooLarge(Bytes.MAX_ARRAY);
			}
			moveTo(new byte[(int) Math.min(needed + buffered() + 256, Bytes.MAX_ARRAY)]);
		}
		input.get(this.bytes, this.end, length);
		this.end += length;
	}

	private void moveTo(byte[] target) {
		System.arraycopy(this.bytes, this.start, target, 0, buffered());
		this.bytes = target;
		this.end = buffered();
		this.start = 0;
	}

	/** Returns how many bytes have been fed and not yet become a term. */
	public int buffered() {
		return this.end - this.start;
	}

	/** Returns the next term, or null if more input is needed. */
	public @Nullable Term poll() {
		if (buffered() == 0) {
			return null;
		}
		this.version2 = Tags.isVersion2(this.bytes[this.start] & 0xFF, this.offset);
		if (buffered() < 2 || !((this.bytes[this.start + 1] == Tags.COMPRESSED) ? scanCompressed() : scan())) {
			return null;
		}
		Term term = this.reader.readWhole(this.bytes, this.start, this.scanned, this.offset, null);
		this.start += this.scanned;
		this.offset += this.scanned;
		this.scanned = 0;
		this.scanner = null;
		this.inflation = null;
		if (this.bytes.length > KEPT_CAPACITY && buffered() < this.bytes.length / 4) {
			moveTo(new byte[buffered()]);
		}
		else if (buffered() == 0) {
			moveTo(this.bytes);
		}
		return term;
	}

	private boolean scan() {
		if (this.scanner == null) {
			Limits limits = this.reader.limits();
			this.scanner = new TermScanner(limits, this.version2, limits.endOfMessageAt(this.offset),
					limits.maxTerms() - 1);
			this.scanned = 1;
		}
		this.scanned = this.scanner.advance(this.bytes, this.start + this.scanned, this.end, this.offset - this.start)
				- this.start;
		return this.scanner.isDone();
	}

	// Only inflating shows where zlib's data ends.
	private boolean scanCompressed() {
		Limits limits = this.reader.limits();
		if (this.inflation == null) {
			if (buffered() < COMPRESSED_HEADER) {
				return false;
			}
			this.inflation = new Inflation(Bytes.u32(this.bytes, this.start + 2), limits, this.offset + 1);
			this.scanned = COMPRESSED_HEADER;
		}
		this.inflation.supply(this.bytes, this.start + this.scanned, buffered() - this.scanned);
		boolean done = this.inflation.discard();
		this.scanned = buffered() - this.inflation.unusedInput();
		if (done) {
			this.inflation.close();
		}
		if (this.scanned > limits.maxMessageSize()) {
			throw Limits.tooLarge(limits.maxMessageSize());
		}
		return done;
	}

	/**
	 * Says that the input has ended. Call it after {@link #poll()} has returned null.
	 * @throws IncompleteTermException if it ended inside a message
	 */
	public void finish() {
		if (buffered() > 0) {
			throw IncompleteTermException.at(this.offset + buffered());
		}
	}

}
