package io.bertgateway.core.text;

import java.math.BigInteger;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Seeded literals in every spelling of Erlang's scanner, some of them wrong. */
final class Spellings {

	private final Random random;

	Spellings(long seed) {
		this.random = new Random(seed);
	}

	String term(int depth) {
		return switch (this.random.nextInt((depth > 0) ? 12 : 8)) {
			case 0, 1 -> number();
			case 2 -> pick("-", "+", "- ", "-", "--")
					+ pick(number(), "(" + number() + ")", "((" + number() + "))", "(-1)", "a");
			case 3 -> pick("a", "a@B_9", "é", "'" + text() + "'", "fun m:f/" + pick("0", "255", "16#A"));
			case 4 -> "\"" + text() + "\"" + pick("", " \"b\"", "\n\"\"");
			case 5 -> sigil();
			case 6 -> block();
			case 7 -> "<<" + some(this::segment, ",") + ">>";
			case 8 -> "{" + some(() -> term(depth - 1), pick(",", " , % c\n")) + "}";
			case 9 -> "[" + some(() -> term(depth - 1), ",") + pick("", "", " | " + term(depth - 1)) + "]";
			case 10 -> "#{" + some(() -> term(depth - 1) + " => " + term(depth - 1), ",") + "}";
			default -> "(" + term(depth - 1) + ")";
		};
	}

	private String number() {
		int radix = Integer.parseInt(pick("2", "3", "8", "10", "16", "16", "36"));
		String exponent = pick("e", "E") + pick("", "+", "-") + pick("0", "1", "7", "1_0", "300");
		return switch (this.random.nextInt(6)) {
			case 0 -> digits(10);
			case 1 -> radix + "#" + digits(radix);
			case 2 -> digits(10) + "." + digits(10) + pick("", exponent);
			case 3, 4 -> radix + "#" + digits(radix) + "." + digits(radix) + pick("", "#" + exponent);
			default ->
				pick("$" + character(), "$" + character(), "1__0", "1_", "37#1", "2#2", "1e3", "16#1.8#1", "0.0");
		};
	}

	private String digits(int radix) {
		String digits = new BigInteger(this.random.nextInt(40), this.random).toString(radix);
		return pick(digits, digits.toUpperCase(Locale.ROOT), "0" + digits, digits + "_1", digits + "0");
	}

	private String character() {
		return pick("a", "Z", " ", "%", "é", "€", "😀", "\\n", "\\s", "\\d", "\\e", "\\\\", "\\'", "\\\"", "\\q", "\\7",
				"\\101", "\\x41", "\\x{20AC}", "\\^a", "\\^Z", "\\^?", "\\^@", "\\^_", "\\\n", "\t");
	}

	private String text() {
		return some(this::character, "");
	}

	private String sigil() {
		String pair = pick("\"\"", "''", "//", "||", "``", "##", "()", "[]", "{}", "<>");
		return pick("~", "~b", "~B", "~s", "~S", "~x") + pair.charAt(0) + text() + pair.charAt(1);
	}

	private String block() {
		String quotes = pick("\"\"\"", "\"\"\"\"");
		String indentation = pick("", "  ", "\t");
		return pick("", "~", "~b", "~B", "~s", "~S") + quotes + pick("\n", " \n", "\r\n") + some(
				() -> pick(indentation, indentation, indentation + " ", "") + text() + pick("\n", "\n", "\\\n", "\r\n"),
				"") + indentation + quotes;
	}

	private String segment() {
		return switch (this.random.nextInt(5)) {
			case 0 -> pick("1", "-1", "300", "$a", "(7)", "-(2)", "\"ab\"", "~s\"ab\"") + pick("", ":3", ":(12)",
					":16/little", ":2/unit:8", "/signed", "/unit:8", "/big-little", ":9/integer-native");
			case 1 -> pick("1.5", "-0.0", "3", "0.1", "6.0e-8", "65519.0")
					+ pick("/float", ":16/float", ":32/float-little", ":8/float", "");
			case 2 ->
				pick("\"é€😀\"", "8364", "16#D800", "~S\"é\"") + pick("/utf8", "/utf16", "/utf32-little", ":8/utf8");
			case 3 -> pick("<<1,2>>", "<<5:3>>", "~\"ab\"")
					+ pick("/binary", "/bits", ":1/bytes", ":2/bitstring", "/binary-unit:1", "");
			default -> digits(10);
		};
	}

	private String some(Supplier<String> item, String separator) {
		return Stream.generate(item).limit(this.random.nextInt(4)).collect(Collectors.joining(separator));
	}

	private String pick(String... choices) {
		return choices[this.random.nextInt(choices.length)];
	}

}
