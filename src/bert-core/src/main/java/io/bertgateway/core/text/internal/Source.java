package io.bertgateway.core.text.internal;

import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

/**
 * A text and a place in it. Methods named {@code peek} and {@code take} look at the very
 * next character; the others first pass white space and comments.
 */
public final class Source {

	public static final int END = -1;

	private static final int EXCERPT_LENGTH = 30;

	private final String text;

	private final Errors errors;

	private final Comments comments;

	private int position;

	public Source(String text, Errors errors) {
		this(text, errors, (all, offset) -> all.charAt(offset) == '%');
	}

	Source(String text, Errors errors, Comments comments) {
		this.comments = comments;
		this.text = text;
		this.errors = errors;
	}

	public static boolean isDigit(int character) {
		return character >= '0' && character <= '9';
	}

	public static boolean startsAtom(int character) {
		return (character >= 'a' && character <= 'z') || (character >= 0xDF && character <= 0xFF && character != 0xF7);
	}

	public static boolean startsVariable(int character) {
		return (character >= 'A' && character <= 'Z') || character == '_'
				|| (character >= 0xC0 && character <= 0xDE && character != 0xD7);
	}

	static boolean continuesName(int character) {
		return startsAtom(character) || startsVariable(character) || isDigit(character) || character == '@';
	}

	/** Erlang's white space, and the byte-order mark that joining files leaves inside. */
	public static boolean isSpace(int character) {
		return (character >= 0 && character <= ' ') || (character >= 0x80 && character <= 0xA0) || character == 0xFEFF;
	}

	public static String excerpt(String text) {
		return (text.length() > EXCERPT_LENGTH) ? text.substring(0, EXCERPT_LENGTH) + "..." : text;
	}

	public int peek() {
		return (this.position < this.text.length()) ? this.text.codePointAt(this.position) : END;
	}

	/** Returns the UTF-16 unit so many places on. */
	public int peek(int ahead) {
		return (ahead < this.text.length() - this.position) ? this.text.charAt(this.position + ahead) : END;
	}

	public int take() {
		int character = peek();
		if (character != END) {
			this.position += Character.charCount(character);
		}
		return character;
	}

	public boolean take(String symbol) {
		boolean found = this.text.startsWith(symbol, this.position);
		if (found) {
			this.position += symbol.length();
		}
		return found;
	}

	/** Moves to the next token and returns its first character. */
	public int next() {
		while (true) {
			int character = peek();
			if ((character == '%' || character == '#') && this.comments.startAt(this.text, this.position)) {
				int end = this.text.indexOf('\n', this.position);
				this.position = (end < 0) ? this.text.length() : end;
			}
			else if (isSpace(character)) {
				this.position++;
			}
			else {
				return character;
			}
		}
	}

	/** Moves to the next token and returns its offset. */
	public int mark() {
		next();
		return this.position;
	}

	public int offset() {
		return this.position;
	}

	public void moveTo(int offset) {
		this.position = offset;
	}

	public String since(int offset) {
		return this.text.substring(offset, this.position);
	}

	public boolean at(String symbol) {
		return this.text.startsWith(symbol, mark());
	}

	public boolean accept(String symbol) {
		next();
		return take(symbol);
	}

	public boolean acceptWord(String word) {
		return at(word) && !continuesName(peek(word.length())) && take(word);
	}

	public void expect(String symbol) {
		if (!accept(symbol)) {
			throw expected("'" + symbol + "'");
		}
	}

	void expectEnd() {
		if (next() != END) {
			throw expected("the end of the text");
		}
	}

	/** Takes the letters and digits that come next. */
	public String name() {
		int start = this.position;
		while (continuesName(peek())) {
			this.position++;
		}
		return since(start);
	}

	/** Takes what a pattern matches right here, or returns null. */
	@Nullable MatchResult take(Pattern pattern) {
		Matcher matcher = pattern.matcher(this.text).region(this.position, this.text.length());
		if (!matcher.lookingAt()) {
			return null;
		}
		this.position = matcher.end();
		return matcher;
	}

	public RuntimeException expected(String what) {
		int start = mark();
		if (at("...") || at("…")) {
			return error(start, "Expected " + what + ", found '...', where a shell has cut the term short");
		}
		return error(start, "Expected " + what + ", found " + describeNext());
	}

	public RuntimeException error(int offset, String reason) {
		Position place = Position.of(this.text, offset);
		return this.errors.create(reason, place.line(), place.column());
	}

	private String describeNext() {
		int character = peek();
		if (character == END) {
			return "the end of the text";
		}
		if (continuesName(character)) {
			return (startsVariable(character) ? "the variable " : "") + excerpt(name());
		}
		if (character < 0x7F) {
			return "'" + (char) character + "'";
		}
		boolean curly = character >= 0x2018 && character <= 0x201E;
		return String.format(Locale.ROOT, curly ? "the curly quote U+%04X" : "the character U+%04X", character);
	}

	/** Tells whether a '%' or a '#' starts a comment. */
	@FunctionalInterface
	interface Comments {

		boolean startAt(String text, int offset);

	}

	/** Makes the exception for a fault in the text. */
	@FunctionalInterface
	public interface Errors {

		RuntimeException create(String reason, int line, int column);

	}

}
