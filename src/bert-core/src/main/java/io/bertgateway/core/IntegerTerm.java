package io.bertgateway.core;

import java.math.BigInteger;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

/**
 * An integer of any size.
 */
public final class IntegerTerm implements Term {

	private static final IntegerTerm[] BYTES = new IntegerTerm[256];

	static {
		for (int i = 0; i < BYTES.length; i++) {
			BYTES[i] = new IntegerTerm(i, null);
		}
	}

	final long value;

	/** Set only for a value beyond a long. */
	final @Nullable BigInteger big;

	private IntegerTerm(long value, @Nullable BigInteger big) {
		this.value = value;
		this.big = big;
	}

	static IntegerTerm of(long value) {
		return ((value & ~0xFFL) == 0) ? BYTES[(int) value] : new IntegerTerm(value, null);
	}

	static IntegerTerm of(BigInteger value) {
		return (value.bitLength() < 64) ? of(value.longValue()) : new IntegerTerm(0, value);
	}

	static IntegerTerm ofByte(byte value) {
		return BYTES[value & 0xFF];
	}

	public boolean fitsLong() {
		return this.big == null;
	}

	public boolean fitsInt() {
		return this.big == null && this.value == (int) this.value;
	}

	/** Returns the exact value, or throws {@link TermMismatchException}. */
	public long longValue() {
		if (!fitsLong()) {
			throw new TermMismatchException("an integer of at most 64 bits", this);
		}
		return this.value;
	}

	/** Returns the exact value, or throws {@link TermMismatchException}. */
	public int intValue() {
		if (!fitsInt()) {
			throw new TermMismatchException("an integer of at most 32 bits", this);
		}
		return (int) this.value;
	}

	public BigInteger bigIntegerValue() {
		return (this.big != null) ? this.big : BigInteger.valueOf(this.value);
	}

	boolean isByte() {
		return this.big == null && (this.value & ~0xFFL) == 0;
	}

	@Override
	public TermKind kind() {
		return TermKind.INTEGER;
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof IntegerTerm that && this.value == that.value && Objects.equals(this.big, that.big);
	}

	@Override
	public int hashCode() {
		return (this.big != null) ? this.big.hashCode() : Long.hashCode(this.value);
	}

	@Override
	public String toString() {
		return (this.big != null) ? this.big.toString() : Long.toString(this.value);
	}

}
