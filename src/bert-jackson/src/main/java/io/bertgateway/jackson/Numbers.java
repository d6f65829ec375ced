package io.bertgateway.jackson;

import java.math.BigDecimal;
import java.math.BigInteger;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.FloatTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Term;

/** Conversions between number terms and Java's numbers that lose nothing. */
final class Numbers {

	private Numbers() {
	}

	/**
	 * Returns the narrowest of Integer, Long, BigInteger and Double for a number term.
	 */
	static @Nullable Number natural(Term term) {
		if (term instanceof FloatTerm floating) {
			return floating.value();
		}
		if (!(term instanceof IntegerTerm integer)) {
			return null;
		}
		if (!integer.fitsLong()) {
			return integer.bigIntegerValue();
		}
		long value = integer.longValue();
		if (value == (int) value) {
			return (int) value;
		}
		return value;
	}

	/** Returns an integer from 0 to {@code max}, and -1 for any other term. */
	static long upTo(long max, Term term) {
		long value = (term instanceof IntegerTerm integer && integer.fitsLong()) ? integer.longValue() : -1;
		return (value >= 0 && value <= max) ? value : -1;
	}

	static BigDecimal decimal(Term number) {
		return (number instanceof FloatTerm floating) ? BigDecimal.valueOf(floating.value())
				: new BigDecimal(number.asInteger().bigIntegerValue());
	}

	static @Nullable Double exactDouble(Term term) {
		if (term instanceof FloatTerm floating) {
			return floating.value();
		}
		if (!(term instanceof IntegerTerm integer)) {
			return null;
		}
		BigInteger magnitude = integer.bigIntegerValue().abs();
		boolean exact = magnitude.bitLength() <= Double.MAX_EXPONENT + 1
				&& magnitude.bitLength() - magnitude.getLowestSetBit() <= 53;
		return exact ? integer.bigIntegerValue().doubleValue() : null;
	}

	/** Takes 0.1 as {@code 0.1f}, since every digit that was sent is kept. */
	static @Nullable Float exactFloat(Term term) {
		Double value = exactDouble(term);
		if (value == null) {
			return null;
		}
		float narrow = value.floatValue();
		return ((double) narrow == value || (term instanceof FloatTerm && widen(narrow) == value)) ? narrow : null;
	}

	/** Returns the double that prints as the float does: 0.1, not 0.10000000149. */
	static double widen(float value) {
		return Double.parseDouble(Float.toString(value));
	}

}
