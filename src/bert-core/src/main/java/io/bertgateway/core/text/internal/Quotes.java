package io.bertgateway.core.text.internal;

import io.bertgateway.core.Term;

/** Reads what stands between quotes: atoms, strings and the sigils of OTP 27. */
public final class Quotes {

	private static final String ESCAPES = "bdefnrstv";

	private static final String ESCAPED = "\b\177\033\f\n\r \t\013";

	private static final String SIGIL_OPENINGS = "\"'/|`#([{<";

	private static final String SIGIL_CLOSINGS = "\"'/|`#)]}>";

	private static final String TRIPLE = "\"\"\"";

	private Quotes() {
	}

	/** Reads strings that follow one another as one. */
	public static String strings(Source source) {
		StringBuilder text = new StringBuilder();
		while (source.next() == '"') {
			text.append(source.at(TRIPLE) ? block(source, false) : delimited(source, '"', true));
		}
		return text.toString();
	}

	static Term sigil(Source source) {
		int start = source.mark();
		source.take();
		String type = source.name();
		int delimiter = SIGIL_OPENINGS.indexOf(source.peek());
		if (delimiter < 0 || type.length() > 1 || !"bBsS".contains(type)) {
			throw source.error(start, "Expected a sigil such as ~\"text\", ~b, ~B, ~s or ~S");
		}
		boolean escapes = type.equals("b") || type.equals("s");
		String text = source.at(TRIPLE) ? block(source, escapes)
				: delimited(source, SIGIL_CLOSINGS.charAt(delimiter), escapes || type.isEmpty());
		return type.equalsIgnoreCase("s") ? Term.charList(text) : Term.binary(text);
	}

	/** Reads from the opening quote that the source stands at. */
	static String delimited(Source source, char closing, boolean escapes) {
		int start = source.mark();
		source.take();
		StringBuilder text = new StringBuilder();
		while (source.peek() != closing) {
			if (source.peek() == Source.END) {
				throw source.error(start, "The quote is never closed");
			}
			text.appendCodePoint(character(source, escapes));
		}
		source.take();
		return text.toString();
	}

	/**
	 * Each line of a triple-quoted string loses the indentation of the closing quotes.
	 */
	private static String block(Source source, boolean escapes) {
		int start = source.mark();
		while (source.peek() == '"') {
			source.take();
		}
		String quotes = source.since(start);
		indentation(source);
		if (!source.take("\n")) {
			throw source.error(source.offset(), "Expected a line break after the triple quotes");
		}
		int first = source.offset();
		int last = first;
		String indentation = indentation(source);
		while (!source.take(quotes)) {
			while (!source.take("\n")) {
				if (source.take() == Source.END) {
					throw source.error(start, "The quote is never closed");
				}
			}
			last = source.offset();
			indentation = indentation(source);
		}
		int end = source.offset();
		StringBuilder text = new StringBuilder();
		source.moveTo(first);
		while (source.offset() < last) {
			text.append((source.offset() > first) ? "\n" : "");
			if (source.peek() != '\n' && !source.take(indentation)) {
				throw source.error(source.offset(), "The line is indented less than the closing quotes");
			}
			while (source.offset() < last && !source.take("\n")) {
				text.appendCodePoint(character(source, escapes));
			}
		}
		source.moveTo(end);
		return text.toString();
	}

	private static String indentation(Source source) {
		int start = source.offset();
		while (source.peek() != '\n' && Source.isSpace(source.peek())) {
			source.take();
		}
		return source.since(start);
	}

	static int character(Source source, boolean escapes) {
		int start = source.offset();
		int character = source.take();
		if (escapes && character == '\\') {
			character = escape(source, start);
		}
		if (character == Source.END) {
			throw source.error(start, "The text ends where a character should be");
		}
		if (character > Character.MAX_CODE_POINT || Character.getType(character) == Character.SURROGATE) {
			throw source.error(start, "The character is not in Unicode");
		}
		return character;
	}

	private static int escape(Source source, int start) {
		if (Numbers.digit(source.peek(), 8) >= 0) {
			return digits(source, 8, 3);
		}
		int letter = source.take();
		if (letter == 'x') {
			boolean braces = source.take("{");
			int first = source.offset();
			int value = digits(source, 16, braces ? Integer.MAX_VALUE : 2);
			int count = source.offset() - first;
			if (braces ? (count == 0 || !source.take("}")) : (count != 2)) {
				throw source.error(start, "Expected an escape such as \\x41 or \\x{20AC}");
			}
			return value;
		}
		if (letter == '^') {
			int control = source.take();
			if (control == '?') {
				return 0x7F;
			}
			return (control == Source.END) ? control : control & 0x1F;
		}
		int known = ESCAPES.indexOf(letter);
		return (known >= 0) ? ESCAPED.charAt(known) : letter;
	}

	private static int digits(Source source, int radix, int most) {
		int value = 0;
		for (int i = 0; i < most && Numbers.digit(source.peek(), radix) >= 0; i++) {
			value = Math.min(value * radix + Numbers.digit(source.take(), radix), Character.MAX_CODE_POINT + 1);
		}
		return value;
	}

}
