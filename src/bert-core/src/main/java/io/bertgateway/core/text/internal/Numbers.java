package io.bertgateway.core.text.internal;

import java.math.BigInteger;

import io.bertgateway.core.Term;

/** Reads integers in any base, and floats. */
final class Numbers {

	/** So many digits of any base fit a long. */
	private static final int SHORT_DIGITS = 12;

	private static final int DIRECT_DIGITS = 1000;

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
		}
		else if (source.peek() == '.' && Source.isDigit(source.peek(1))) {
			return fraction(source, start, digits);
		}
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

	private static Term fraction(Source source, int start, String whole) {
		source.take();
		String text = whole + "." + digits(source, 10);
		if (source.take("e") || source.take("E")) {
			text += (!source.take("+") && source.take("-")) ? "e-" : "e";
			text += digits(source, 10);
		}
		refuseLetters(source, start);
		double value = Double.parseDouble(text);
		if (Double.isInfinite(value)) {
			throw source.error(start, "The float is too large for 64 bits");
		}
		return Term.floating(value);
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
