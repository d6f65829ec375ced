package io.bertgateway.core;

/**
 * Finds where a term ends without building it. It can stop at any byte and go on when
 * more have come, and looks at tags and lengths only.
 */
final class TermScanner {

	private final Limits limits;

	private final boolean version2;

	/** The offset that the message may not pass. */
	private final long sizeLimit;

	private long termsLeft;

	private long pendingTerms = 1;

	private long pendingBytes;

	TermScanner(Limits limits, boolean version2, long sizeLimit, long termsLeft) {
		this.limits = limits;
		this.version2 = version2;
		this.sizeLimit = sizeLimit;
		this.termsLeft = termsLeft;
	}

	boolean isDone() {
		return this.pendingTerms == 0 && this.pendingBytes == 0;
	}

	long termsLeft() {
		return this.termsLeft;
	}

	/**
	 * Goes on as far as the bytes allow, and returns the position from which to resume.
	 * Adding {@code base} to a position gives its offset.
	 */
	int advance(byte[] bytes, int start, int end, long base) {
		int position = start;
		while (true) {
			int step = (int) Math.min(this.pendingBytes, end - position);
			position += step;
			this.pendingBytes -= step;
			if (this.pendingTerms == 0 || position == end) {
				return position;
			}
			long size = ownSize(bytes, position, end - position, base + position);
			if (size < 0) {
				return position;
			}
			this.pendingTerms--;
			this.pendingBytes = size;
			if (size + this.pendingTerms > this.sizeLimit - (base + position)) {
				throw Limits.tooLarge(this.limits.maxMessageSize());
			}
		}
	}

	/** Returns a term's size without its children, or -1 if its header is cut short. */
	private long ownSize(byte[] bytes, int at, int available, long offset) {
		int tag = bytes[at] & 0xFF;
		if (available < headerSize(tag)) {
			return -1;
		}
		return switch (tag) {
			case Tags.NIL -> 1;
			case Tags.SMALL_INTEGER -> 2;
			case Tags.INTEGER -> 5;
			case Tags.NEW_FLOAT -> 9;
			case Tags.FLOAT -> 1 + FloatText.WIRE_SIZE;
			case Tags.SMALL_ATOM, Tags.SMALL_ATOM_UTF8 -> 2 + (bytes[at + 1] & 0xFF);
			case Tags.SMALL_BIG -> 3 + (bytes[at + 1] & 0xFF);
			case Tags.ATOM, Tags.ATOM_UTF8, Tags.STRING -> 3 + Bytes.u16(bytes, at + 1);
			case Tags.BINARY -> 5 + Bytes.u32(bytes, at + 1);
			case Tags.LARGE_BIG, Tags.BIT_BINARY -> 6 + Bytes.u32(bytes, at + 1);
			case Tags.SMALL_TUPLE -> parent(2, bytes[at + 1] & 0xFF, 0, offset);
			case Tags.LARGE_TUPLE -> parent(5, Bytes.u32(bytes, at + 1), 0, offset);
			case Tags.LIST -> parent(5, Bytes.u32(bytes, at + 1), 1, offset);
			case Tags.MAP -> parent(5, 2 * Bytes.u32(bytes, at + 1), 0, offset);
			case Tags.RECORD -> parent(6, 2 * Bytes.u32(bytes, at + 1), 2, offset);
			case Tags.EXPORT -> this.version2 ? 5 + Bytes.u32(bytes, at + 1) : parent(1, 0, 3, offset);
			case Tags.NEW_FUN -> this.version2 ? parent(5 + Bytes.u32(bytes, at + 1), 0, 1, offset)
					: parent(headerSize(tag), Bytes.u32(bytes, at + headerSize(tag) - 4), 4, offset);
			case Tags.NEW_PID, Tags.V4_PORT -> node(bytes, at, 1, offset) + 12L;
			case Tags.PID -> node(bytes, at, 1, offset) + 9L;
			case Tags.NEW_PORT -> node(bytes, at, 1, offset) + 8L;
			case Tags.PORT, Tags.REFERENCE -> node(bytes, at, 1, offset) + 5L;
			case Tags.NEWER_REFERENCE -> node(bytes, at, 3, offset) + 4 + 4L * Bytes.u16(bytes, at + 1);
			case Tags.NEW_REFERENCE -> node(bytes, at, 3, offset) + 1 + 4L * Bytes.u16(bytes, at + 1);
			default -> throw Tags.unreadable(tag, offset);
		};
	}

	/** Returns how many of a term's first bytes tell its size. */
	private int headerSize(int tag) {
		return switch (tag) {
			case Tags.SMALL_ATOM, Tags.SMALL_ATOM_UTF8, Tags.SMALL_BIG, Tags.SMALL_TUPLE -> 2;
			case Tags.ATOM, Tags.ATOM_UTF8, Tags.STRING -> 3;
			case Tags.NEW_PID, Tags.PID, Tags.V4_PORT, Tags.NEW_PORT, Tags.PORT, Tags.REFERENCE -> 4;
			case Tags.BINARY, Tags.LARGE_BIG, Tags.BIT_BINARY, Tags.LARGE_TUPLE, Tags.LIST, Tags.MAP, Tags.RECORD -> 5;
			case Tags.NEWER_REFERENCE, Tags.NEW_REFERENCE -> 6;
			case Tags.EXPORT -> this.version2 ? 5 : 1;
			case Tags.NEW_FUN -> this.version2 ? 5 : 9 + FunTerm.SIGNATURE_SIZE;
			default -> 1;
		};
	}

	/** Parts, such as a list's tail or a fun's module, do not count against the limit. */
	private long parent(long size, long children, int parts, long offset) {
		this.termsLeft = this.limits.spendTerms(this.termsLeft, children, offset);
		this.pendingTerms += children + parts;
		return size;
	}

	/** Returns an identifier's size up to the end of its node's name. */
	private static int node(byte[] bytes, int at, int prefix, long offset) {
		int lengthSize = Tags.nameLengthSize(bytes[at + prefix] & 0xFF, offset + prefix);
		return prefix + 1 + lengthSize + Tags.atomLength(bytes, at + prefix + 1, lengthSize);
	}

}
