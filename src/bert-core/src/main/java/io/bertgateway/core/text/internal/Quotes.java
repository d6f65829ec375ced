package io.bertgateway.core.text.internal;

import java.util.LinkedHashMap;
import java.util.Map;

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

	/** Passes a string, a quoted atom, a sigil or a character, if one comes next. */
	public static boolean skip(Source source) {
		int first = source.next();
		if (first == '"' && source.at(TRIPLE)) {
			block(source, false);
		}
		else if (first == '"' || first == '\'') {
			delimited(source, (char) first, true);
		}
		else if (first == '~') {
			sigil(source);
		}
		else if (source.take("$")) {
			character(source, true);
		}
		else {
			return false;
		}
		return true;
	}

	/** Returns the delimiter that closes a sigil, or -1 if this one opens none. */
	static int closing(int opening) {
		int index = SIGIL_OPENINGS.indexOf(opening);
		return (index >= 0) ? SIGIL_CLOSINGS.charAt(index) : -1;
	}

	static Term sigil(Source source) {
		int start = source.mark();
		source.take();
		String type = source.name();
		int delimiter = closing(source.peek());
		if (delimiter < 0 || type.length() > 1 || !"bBsS".contains(type)) {
			throw source.error(start, "Expected a sigil such as ~\"text\", ~b, ~B, ~s or ~S");
		}
		boolean escapes = type.equals("b") || type.equals("s");
		String text = source.at(TRIPLE) ? block(source, escapes)
				: delimited(source, (char) delimiter, escapes || type.isEmpty());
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
	 * Each line of a triple-quoted string loses the indentation of the closing quotes,
	 * after its escapes have been read.
	 */
	private static String block(Source source, boolean escapes) {
		int start = source.mark();
		while (source.peek() == '"') {
			source.take();
		}
		String quotes = source.since(start);
		int after = source.offset();
		if (!line(source, escapes, start).chars().allMatch(Source::isSpace)) {
			throw source.error(after, "Expected a line break after the triple quotes");
		}
		Map<Integer, String> lines = new LinkedHashMap<>();
		int last = source.offset();
		String indentation = indentation(source);
		while (!source.take(quotes)) {
			lines.put(last, indentation + line(source, escapes, start));
			last = source.offset();
			indentation = indentation(source);
		}
		StringBuilder text = new StringBuilder();
		for (Map.Entry<Integer, String> entry : lines.entrySet()) {
			String line = entry.getValue();
			boolean empty = line.startsWith("\n") || line.startsWith("\r\n");
			if (!empty && !line.startsWith(indentation)) {
				throw source.error(entry.getKey(), "The line is indented less than the closing quotes");
			}
			text.append(line, empty ? 0 : indentation.length(), line.length());
		}
		int lineBreak = (text.indexOf("\r\n", text.length() - 2) >= 0) ? 2 : 1;
		return text.substring(0, Math.max(text.length() - lineBreak, 0));
	}

	/** Reads a line with its line break, which a backslash before it does not undo. */
	private static String line(Source source, boolean escapes, int quote) {
		StringBuilder line = new StringBuilder();
		while (!source.take("\n") && !(escapes && source.take("\\\n"))) {
			if (source.peek() == Source.END) {
				throw source.error(quote, "The quote is never closed");
			}
			line.appendCodePoint(character(source, escapes));
		}
		return line.append('\n').toString();
	}

	static String indentation(Source source) {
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
		return escaped(letter);
	}

	/** Returns what a letter stands for after a backslash. */
	static int escaped(int letter) {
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
