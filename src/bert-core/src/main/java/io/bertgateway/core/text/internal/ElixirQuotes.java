package io.bertgateway.core.text.internal;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.Term;

/**
 * Reads what stands between Elixir's quotes. An escape may give a byte that is no text.
 */
final class ElixirQuotes {

	private static final Pattern HEX_ESCAPE = Pattern
		.compile("x(\\p{XDigit}{2})|u(\\p{XDigit}{4})|u\\{(\\p{XDigit}{1,6})}");

	private final Source source;

	private final boolean escapes;

	private final int start;

	private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

	private ElixirQuotes(Source source, boolean escapes) {
		this.source = source;
		this.escapes = escapes;
		this.start = source.offset();
	}

	/** Reads from the opening delimiter that the source stands at. */
	static BinaryTerm read(Source source, boolean escapes) {
		ElixirQuotes quotes = new ElixirQuotes(source, escapes);
		int opening = source.take();
		String two = Character.toString(opening).repeat(2);
		if ((opening == '"' || opening == '\'') && source.take(two)) {
			quotes.heredoc(two + (char) opening);
		}
		else {
			String closing = Character.toString(Quotes.closing(opening));
			while (!source.take(closing)) {
				quotes.character(closing);
			}
		}
		return Term.binary(quotes.bytes.toByteArray());
	}

	static String text(Source source, int start, BinaryTerm content) {
		String text = content.textOrNull();
		if (text == null) {
			throw source.error(start, "The text is not UTF-8");
		}
		return text;
	}

	/** In an atom, {@code inspect} shows a character such as U+0080 as that byte. */
	static String atomName(BinaryTerm content) {
		CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
		ByteBuffer bytes = content.asByteBuffer();
		CharBuffer name = CharBuffer.allocate(content.size());
		while (utf8.decode(bytes, name, true).isError()) {
			name.put((char) Byte.toUnsignedInt(bytes.get()));
		}
		return name.flip().toString();
	}

	/** Reads the character after a question mark. */
	static int codePoint(Source source) {
		int start = source.offset();
		int character = source.take("\\") ? escaped(source.take()) : source.take();
		if (character == Source.END) {
			throw source.error(start, "The text ends where a character should be");
		}
		return character;
	}

	private static int escaped(int letter) {
		return (letter == 'a') ? 7 : (letter == '0') ? 0 : Quotes.escaped(letter);
	}

	/** Each line loses as much white space as stands before the closing quotes. */
	private void heredoc(String quotes) {
		Quotes.indentation(this.source);
		if (!this.source.take("\n")) {
			throw this.source.error(this.source.offset(), "Expected a line break after the triple quotes");
		}
		int first = this.source.offset();
		int last = first;
		int width = Quotes.indentation(this.source).length();
		while (!this.source.take(quotes)) {
			while (!this.source.take("\n")) {
				refuseEnd(this.source.take());
			}
			last = this.source.offset();
			width = Quotes.indentation(this.source).length();
		}
		int end = this.source.offset();
		this.source.moveTo(first);
		while (this.source.offset() < last) {
			int line = this.source.offset();
			this.source.moveTo(line + Math.min(width, Quotes.indentation(this.source).length()));
			do {
				character(quotes);
			}
			while (this.source.peek(-1) != '\n');
		}
		this.source.moveTo(end);
	}

	private void character(String closing) {
		int offset = this.source.offset();
		int character = refuseEnd(this.source.take());
		if (this.escapes && character == '#' && this.source.peek() == '{') {
			throw this.source.error(offset, "An interpolation is not evaluated; write \\#{ for these characters");
		}
		if (character != '\\') {
			write(character, offset);
		}
		else if (this.source.take(closing)) {
			closing.chars().forEach(this.bytes::write);
		}
		else if (!this.escapes) {
			this.bytes.write('\\');
			write(refuseEnd(this.source.take()), offset);
		}
		else if (!this.source.take("\n")) {
			escape(offset);
		}
	}

	private void escape(int offset) {
		MatchResult hex = this.source.take(HEX_ESCAPE);
		if (hex != null && hex.group(1) != null) {
			this.bytes.write(Integer.parseInt(hex.group(1), 16));
		}
		else if (hex != null) {
			write(Integer.parseInt(hex.group((hex.group(2) != null) ? 2 : 3), 16), offset);
		}
		else if (this.source.peek() == 'x' || this.source.peek() == 'u') {
			throw this.source.error(offset, "Expected an escape such as \\x41 or \\u20AC");
		}
		else {
			write(escaped(refuseEnd(this.source.take())), offset);
		}
	}

	private void write(int character, int offset) {
		if (character < 0x80) {
			this.bytes.write(character);
		}
		else if (character > Character.MAX_CODE_POINT || Character.getType(character) == Character.SURROGATE) {
			throw this.source.error(offset, "The character is not in Unicode");
		}
		else {
			this.bytes.writeBytes(Character.toString(character).getBytes(StandardCharsets.UTF_8));
		}
	}

	private int refuseEnd(int character) {
		if (character == Source.END) {
			throw this.source.error(this.start, "The quote is never closed");
		}
		return character;
	}

}
