package io.bertgateway.core;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * Floats as text: Erlang's literals, and the 31 bytes of tag 99.
 */
final class FloatText {

	static final int WIRE_SIZE = 31;

	private static final int WIRE_DIGITS = 21;

	/** Ten times a fraction of so many bits still fits 64. */
	private static final int MAX_FRACTION_BITS = 60;

	/** So many digits fit a long. */
	private static final int GUESSED_DIGITS = 18;

	/** Exact as floats. They serve the values from 0.01 up. */
	private static final double[] POWERS_OF_TEN = { 1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12,
			1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19 };

	private FloatText() {
	}

	/** Returns the shortest text that reads back as the value, as Erlang prints it. */
	static String shortest(double value) {
		String sign = sign(value);
		if (value == 0) {
			return sign + "0.0";
		}
		BigDecimal decimal = shortestDecimal(Math.abs(value));
		String digits = decimal.unscaledValue().toString();
		int point = digits.length() - decimal.scale();
		String scientific = digits.charAt(0) + "." + ((digits.length() > 1) ? digits.substring(1) : "0") + "e"
				+ (point - 1);
		String plain = decimal.toPlainString() + ((decimal.scale() <= 0) ? ".0" : "");
		return sign + ((plain.length() <= scientific.length() && Math.abs(value) < 0x1p53) ? plain : scientific);
	}

	private static BigDecimal shortestDecimal(double value) {
		BigDecimal decimal = BigDecimal.valueOf(value).stripTrailingZeros();
		if (decimal.precision() <= 15 && value >= Double.MIN_NORMAL) {
			return decimal;
		}
		// Before Java 19, Double.toString may give more digits than it needs.
		BigDecimal exact = new BigDecimal(value);
		for (int digits = (value >= Double.MIN_NORMAL) ? 15 : 1;; digits++) {
			decimal = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
			if (Double.parseDouble(decimal.toString()) != value) {
				// Above a power of two the floats lie twice as far apart as below it.
				decimal = exact.round(new MathContext(digits, RoundingMode.UP));
			}
			if (Double.parseDouble(decimal.toString()) == value) {
				return decimal.stripTrailingZeros();
			}
		}
	}

	/** Returns what C's {@code %.20e} prints, padded with NUL. */
	static byte[] toWire(double value) {
		long bits = Double.doubleToRawLongBits(value);
		long significand = (bits & ((1L << 52) - 1)) | (1L << 52);
		int zeros = Long.numberOfTrailingZeros(significand);
		int fractionBits = 52 - zeros - Math.getExponent(value);
		if (fractionBits > MAX_FRACTION_BITS || Math.abs(value) >= 0x1p63) {
			return toWireSlowly(value);
		}
		long fraction = (fractionBits > 0) ? (significand >>> zeros) & ((1L << fractionBits) - 1) : 0;
		return toWire(value, (long) Math.abs(value), fraction, Math.max(fractionBits, 1));
	}

	/** Spells {@code whole + fraction / 2^fractionBits} by exact arithmetic on longs. */
	private static byte[] toWire(double value, long whole, long fraction, int fractionBits) {
		byte[] text = new byte[WIRE_SIZE];
		int first = (value < 0) ? 1 : 0;
		text[0] = '-';
		// The digits are written one place late, and the first then makes way for the
		// point.
		int at = first + 1;
		int end = at + WIRE_DIGITS;
		String leading = (whole > 0) ? Long.toString(whole) : "";
		for (int i = 0; i < leading.length(); i++) {
			text[at++] = (byte) leading.charAt(i);
		}
		int exponent = leading.length() - 1;
		long rest = fraction;
		while (at < end) {
			rest *= 10;
			int digit = (int) (rest >>> fractionBits);
			rest &= (1L << fractionBits) - 1;
			if (digit == 0 && at == first + 1) {
				exponent--;
			}
			else {
				text[at++] = (byte) ('0' + digit);
			}
		}
		long half = 1L << (fractionBits - 1);
		if (rest > half || (rest == half && text[end - 1] % 2 != 0)) {
			int last = end - 1;
			while (text[last] == '9') {
				text[last--] = '0';
			}
			if (last == first) {
				return toWireSlowly(value);
			}
			text[last]++;
		}
		text[first] = text[first + 1];
		text[first + 1] = '.';
		text[end] = 'e';
		text[end + 1] = (byte) ((exponent < 0) ? '-' : '+');
		text[end + 2] = (byte) ('0' + Math.abs(exponent) / 10);
		text[end + 3] = (byte) ('0' + Math.abs(exponent) % 10);
		return text;
	}

	static byte[] toWireSlowly(double value) {
		BigDecimal decimal = new BigDecimal(Math.abs(value))
			.round(new MathContext(WIRE_DIGITS, RoundingMode.HALF_EVEN));
		String digits = decimal.unscaledValue().toString();
		int exponent = digits.length() - decimal.scale() - 1;
		StringBuilder text = new StringBuilder(WIRE_SIZE).append(sign(value)).append(digits.charAt(0)).append('.');
		text.append(digits, 1, digits.length()).append("0".repeat(WIRE_DIGITS - digits.length()));
		text.append((exponent < 0) ? "e-" : "e+")
			.append((Math.abs(exponent) < 10) ? "0" : "")
			.append(Math.abs(exponent));
		return Arrays.copyOf(text.toString().getBytes(StandardCharsets.US_ASCII), WIRE_SIZE);
	}

	/**
	 * Reads what OTP does, and also an exponent without a fraction, as node-bertrpc
	 * writes it. Returns NaN for anything else.
	 */
	static double fromWire(byte[] bytes, int start) {
		double value = guessFromWire(bytes, start);
		return Double.isNaN(value) ? fromWireSlowly(bytes, start) : value;
	}

	/**
	 * The JDK needs big integers for 21 digits. The first 18 decide, unless they lie
	 * about halfway between two floats, which no spelling of a float does.
	 */
	private static double guessFromWire(byte[] bytes, int start) {
		int first = (bytes[start] == '-') ? start + 1 : start;
		int end = first + 1 + WIRE_DIGITS;
		if (!isScientific(bytes, first, end)) {
			return Double.NaN;
		}
		int exponent = (10 * (bytes[end + 2] - '0') + bytes[end + 3] - '0') * ((bytes[end + 1] == '-') ? -1 : 1);
		int scale = GUESSED_DIGITS - 1 - exponent;
		if (scale < 0 || scale >= POWERS_OF_TEN.length) {
			return Double.NaN;
		}
		long digits = (long) bytes[first] - '0';
		for (int i = 1; i < GUESSED_DIGITS; i++) {
			digits = 10 * digits + bytes[first + 1 + i] - '0';
		}
		double power = POWERS_OF_TEN[scale];
		double guess = digits / power;
		guess += remainder(digits, guess, power) / power;
		// The digits that were left out add less than one.
		boolean nearest = Math.abs(remainder(digits, guess, power)) + 1 < 0.49 * (guess - Math.nextDown(guess)) * power;
		if (!nearest) {
			return Double.NaN;
		}
		return (first > start) ? -guess : guess;
	}

	/** Returns {@code digits - quotient * power}, without rounding either side first. */
	private static double remainder(long digits, double quotient, double power) {
		double rounded = (double) digits;
		return Math.fma(-quotient, power, rounded) + (double) (digits - (long) rounded);
	}

	/** Tells whether the text is as C prints it, with its {@code e} at the end given. */
	private static boolean isScientific(byte[] bytes, int first, int end) {
		return bytes[first] != '0' && areDigits(bytes, first, first + 1) && bytes[first + 1] == '.'
				&& areDigits(bytes, first + 2, end) && bytes[end] == 'e'
				&& (bytes[end + 1] == '+' || bytes[end + 1] == '-') && areDigits(bytes, end + 2, end + 4)
				&& bytes[end + 4] == 0;
	}

	private static boolean areDigits(byte[] bytes, int from, int to) {
		int outside = 0;
		for (int i = from; i < to; i++) {
			outside |= (bytes[i] - '0') | ('9' - bytes[i]);
		}
		return outside >= 0;
	}

	static double fromWireSlowly(byte[] bytes, int start) {
		int end = start;
		while (end < start + WIRE_SIZE && bytes[end] != 0) {
			end++;
		}
		String text = new String(bytes, start, end - start, StandardCharsets.ISO_8859_1);
		if (text.length() == WIRE_SIZE || !Wire.FLOAT.matcher(text).matches()) {
			return Double.NaN;
		}
		return Double.parseDouble(text.replace(',', '.'));
	}

	private static String sign(double value) {
		return (Double.doubleToRawLongBits(value) < 0) ? "-" : "";
	}

	/** Compiles the pattern only once such a float is read. */
	private static final class Wire {

		static final Pattern FLOAT = Pattern.compile("[+-]?\\d+(?:[.,]\\d+(?:[eE][+-]?\\d+)?|[eE][+-]?\\d+)");

	}

}
