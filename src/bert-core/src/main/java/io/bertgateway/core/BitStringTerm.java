package io.bertgateway.core;

import java.util.Arrays;

import org.jspecify.annotations.Nullable;

/**
 * A sequence of bits that does not make whole bytes.
 *
 * @see Term#bitString(byte[], long)
 */
public final class BitStringTerm implements Term {

	final byte[] bytes;

	/** How many high bits of the last byte count: 1 to 7. The others are zero. */
	final int lastBits;

	private BitStringTerm(byte[] bytes, int lastBits) {
		this.bytes = bytes;
		this.lastBits = lastBits;
	}

	static Term of(byte[] bytes, int lastBits) {
		if (lastBits % 8 == 0) {
			return new BinaryTerm(bytes, null);
		}
		bytes[bytes.length - 1] &= (byte) (0xFF00 >> lastBits);
		return new BitStringTerm(bytes, lastBits);
	}

	public long bitLength() {
		return 8L * (this.bytes.length - 1) + this.lastBits;
	}

	/** Returns a copy of the bits, the last byte filled up with zeros. */
	public byte[] toByteArray() {
		return this.bytes.clone();
	}

	@Override
	public TermKind kind() {
		return TermKind.BIT_STRING;
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof BitStringTerm that && this.lastBits == that.lastBits
				&& Arrays.equals(this.bytes, that.bytes);
	}

	@Override
	public int hashCode() {
		return 31 * Arrays.hashCode(this.bytes) + this.lastBits;
	}

	@Override
	public String toString() {
		return TermPrinter.print(this);
	}

}
