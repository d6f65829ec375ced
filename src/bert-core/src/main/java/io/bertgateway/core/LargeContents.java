package io.bertgateway.core;

import java.util.ArrayList;
import java.util.List;

/**
 * The large binaries of a message, which are left out of its buffer and copied only once,
 * into the finished array.
 */
final class LargeContents {

	static final int MIN_SIZE = 16 * 1024;

	private final List<Gap> gaps = new ArrayList<>();

	private long size;

	/** Notes content that belongs at a position of the buffer. */
	void add(int position, byte[] content) {
		this.gaps.add(new Gap(position, content));
		this.size += content.length;
	}

	long size() {
		return this.size;
	}

	/** Returns the buffer's bytes with the contents in their places. */
	byte[] merge(byte[] buffer, int length) {
		// The JIT compiler does not clear the part of a new array that is filled right
		// away.
		Gap first = this.gaps.get(0);
		byte[] content = first.content;
		int from = first.position;
		byte[] message = new byte[(int) (length + this.size)];
		System.arraycopy(content, 0, message, from, content.length);
		System.arraycopy(buffer, 0, message, 0, from);
		int to = from + content.length;
		for (Gap gap : this.gaps.subList(1, this.gaps.size())) {
			System.arraycopy(buffer, from, message, to, gap.position - from);
			to += gap.position - from;
			System.arraycopy(gap.content, 0, message, to, gap.content.length);
			to += gap.content.length;
			from = gap.position;
		}
		System.arraycopy(buffer, from, message, to, length - from);
		return message;
	}

	@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
	private record Gap(int position, byte[] content) {
	}

}
