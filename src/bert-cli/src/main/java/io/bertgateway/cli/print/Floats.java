package io.bertgateway.cli.print;

import java.math.BigDecimal;
import java.math.RoundingMode;

import tools.jackson.core.io.NumberOutput;

/** Spells floats so that both Erlang and JSON read them. */
final class Floats {

	private static final int LEAST_PLAIN_EXPONENT = -5;

	private static final int GREATEST_PLAIN_EXPONENT = 15;

	private Floats() {
	}

	static String text(double value) {
		// Unlike that of Java 17, Jackson's algorithm is fast and finds the fewest
		// digits.
		String text = NumberOutput.toString(value, true);
		int mark = text.indexOf('E');
		if (mark < 0) {
			return text;
		}
		int exponent = Integer.parseInt(text, mark + 1, text.length(), 10);
		if (exponent < LEAST_PLAIN_EXPONENT || exponent > GREATEST_PLAIN_EXPONENT) {
			return text.replace('E', 'e');
		}
		BigDecimal decimal = new BigDecimal(text).stripTrailingZeros();
		return decimal.setScale(Math.max(decimal.scale(), 1), RoundingMode.UNNECESSARY).toPlainString();
	}

}
