package io.bertgateway.core.text.internal;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

import io.bertgateway.core.FloatTerm;
import io.bertgateway.core.Term;

/** Reads integers and floats in any base. */
final class Numbers {

	/** So many digits of any base fit a long. */
	private static final int SHORT_DIGITS = 12;

	private static final int DIRECT_DIGITS = 1000;

	/** In any base, a float has neither so many digits nor such an exponent. */
	private static final int BEYOND_FLOATS = 1100;

	private static final MathContext POWER_PRECISION = new MathContext(60);

	private Numbers() {
	}

	static int digit(int character, int radix) {
		return (character >= 0 && character < 128) ? Character.digit(character, radix) : -1;
	}

	static Term read(Source source, int maxIntegerSize) {
		int start = source.mark();
		String digits = digits(source, 10);
		int radix = 10;
		if (source.take("#")) {
			radix = (digits.length() <= SHORT_DIGITS) ? (int) Math.min(Long.parseLong(digits), 99) : 0;
			if (radix < Character.MIN_RADIX || radix > Character.MAX_RADIX) {
				throw source.error(start, "The base of an integer is 2 to 36");
			}
			digits = digits(source, radix);
			if (source.peek() == '.' && digit(source.peek(1), radix) >= 0) {
				return fraction(source, start, digits, radix, "#");
			}
		}
		else if (source.peek() == '.' && Source.isDigit(source.peek(1))) {
			return fraction(source, start, digits, radix, "");
		}
		return integer(source, start, digits, radix, maxIntegerSize);
	}

	/** Reads a number in which {@code 0x}, {@code 0o} or {@code 0b} gives the base. */
	static Term readElixir(Source source) {
		int start = source.mark();
		int radix = source.take("0x") ? 16 : source.take("0o") ? 8 : source.take("0b") ? 2 : 10;
		String digits = digits(source, radix);
		if (radix == 10 && source.peek() == '.' && Source.isDigit(source.peek(1))) {
			return fraction(source, start, digits, radix, "");
		}
		return integer(source, start, digits, radix, Integer.MAX_VALUE);
	}

	static Term negate(Term number) {
		return (number instanceof FloatTerm floating) ? Term.floating(-floating.value())
				: Term.integer(number.asInteger().bigIntegerValue().negate());
	}

	private static Term integer(Source source, int start, String digits, int radix, int maxIntegerSize) {
		refuseLetters(source, start);
		if (digits.length() <= SHORT_DIGITS && maxIntegerSize >= Long.BYTES) {
			return Term.integer(Long.parseLong(digits, radix));
		}
		// The count of digits rules out a huge number before the work of converting it.
		boolean plausible = (digits.length() - 1) * Math.log(radix) / Math.log(256) <= maxIntegerSize;
		BigInteger value = plausible ? convert(digits, radix) : null;
		if (value == null || value.bitLength() > 8L * maxIntegerSize) {
			throw source.error(start, "An integer has more than " + maxIntegerSize + " bytes (max-integer-size)");
		}
		return Term.integer(value);
	}

	private static Term fraction(Source source, int start, String whole, int radix, String beforeExponent) {
		source.take();
		String fraction = digits(source, radix);
		String exponent = "0";
		if (source.take(beforeExponent + "e") || source.take(beforeExponent + "E")) {
			exponent = ((!source.take("+") && source.take("-")) ? "-" : "") + digits(source, 10);
		}
		refuseLetters(source, start);
		double value = (radix == 10) ? Double.parseDouble(whole + "." + fraction + "e" + exponent)
				: basedFloat(whole, fraction, radix, Double.parseDouble(exponent));
		if (!Double.isFinite(value)) {
			throw source.error(start, "The float is too large for 64 bits");
		}
		return Term.floating(value);
	}

	/**
	 * Rounds as Erlang does: the digits, the power of the base, and then their product.
	 */
	private static double basedFloat(String whole, String fraction, int radix, double exponent) {
		int places = fraction.length();
		while (places > 1 && fraction.charAt(places - 1) == '0') {
			places--;
		}
		String digits = (whole + fraction.substring(0, places)).replaceFirst("^0+(?=.)", "");
		if (digits.length() > BEYOND_FLOATS) {
			return Double.POSITIVE_INFINITY;
		}
		int power = (int) Math.max(-BEYOND_FLOATS, Math.min(exponent - places, BEYOND_FLOATS));
		return toDouble(new BigInteger(digits, radix))
				* BigDecimal.valueOf(radix).pow(power, POWER_PRECISION).doubleValue();
	}

	/** Erlang rounds after every 64 bits, which may end beside the nearest float. */
	private static double toDouble(BigInteger magnitude) {
		double value = 0;
		for (int shift = magnitude.bitLength() / Long.SIZE * Long.SIZE; shift >= 0; shift -= Long.SIZE) {
			value = Math.scalb(value, Long.SIZE)
					+ magnitude.shiftRight(shift).mod(BigInteger.TWO.pow(Long.SIZE)).doubleValue();
		}
		return value;
	}

	private static void refuseLetters(Source source, int start) {
		if (!source.name().isEmpty()) {
			throw source.error(start,
					"Expected a number such as 12, 16#FF or 1.0e3, found " + Source.excerpt(source.since(start)));
		}
	}

	private static String digits(Source source, int radix) {
		int start = source.offset();
		if (digit(source.peek(), radix) < 0) {
			throw source.error(start, "Expected a digit of base " + radix);
		}
		while (digit(source.peek((source.peek() == '_') ? 1 : 0), radix) >= 0) {
			source.take();
		}
		return source.since(start).replace("_", "");
	}

	/** Works by halves, as BigInteger's own parser takes quadratic time. */
	private static BigInteger convert(String digits, int radix) {
		if (digits.length() <= DIRECT_DIGITS) {
			return new BigInteger(digits, radix);
		}
		int half = digits.length() / 2;
		return convert(digits.substring(0, half), radix).multiply(BigInteger.valueOf(radix).pow(digits.length() - half))
			.add(convert(digits.substring(half), radix));
	}

}
