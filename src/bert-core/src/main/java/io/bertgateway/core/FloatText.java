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
