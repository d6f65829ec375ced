package io.bertgateway.core.text.internal;

import java.math.BigInteger;
import java.util.Arrays;

import io.bertgateway.core.Term;

/** A growing sequence of bits. */
final class Bits {

	private byte[] bytes = new byte[32];

	private long length;

	/** Appends the high bits of a byte whose other bits are zero. */
	private void append(int value, int count) {
		int index = (int) (this.length / 8);
		int used = (int) (this.length % 8);
		if (index + 2 > this.bytes.length) {
			this.bytes = Arrays.copyOf(this.bytes, (int) Math.min(2L * index, Integer.MAX_VALUE - 8));
		}
		this.bytes[index] |= (byte) (value >> used);
		this.bytes[index + 1] = (byte) (value << (8 - used));
		this.length += count;
	}

	void append(byte[] source, long count) {
		for (long done = 0; done < count; done += 8) {
			int part = (int) Math.min(8, count - done);
			append(source[(int) (done / 8)] & (0xFF00 >> part) & 0xFF, part);
		}
	}

	/** Appends the low bits of an integer's two's complement. */
	void append(BigInteger value, long count, boolean littleEndian) {
		byte[] source = value.toByteArray();
		long size = (count + 7) / 8;
		for (long i = 0; i < size; i++) {
			long significance = littleEndian ? i : size - 1 - i;
			int octet = (significance < source.length) ? source[source.length - 1 - (int) significance]
					: source[0] >> 7;
			int part = (int) Math.min(8, count - 8 * significance);
			append((octet << (8 - part)) & 0xFF, part);
		}
	}

	Term toTerm() {
		return Term.bitString(this.bytes, this.length);
	}

}
