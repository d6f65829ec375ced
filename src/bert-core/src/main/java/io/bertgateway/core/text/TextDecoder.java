package io.bertgateway.core.text;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.text.internal.Position;

/**
 * Turns a file's bytes into text, however an editor saved it. The result has no
 * byte-order mark, and its lines end in a line feed.
 */
public final class TextDecoder {

	private static final Pattern CODING_COMMENT = Pattern.compile("coding[ \\t]*[:=][ \\t]*([A-Za-z0-9][\\w-]*)");

	private static final int CODING_COMMENT_REACH = 512;

	private TextDecoder() {
	}

	/**
	 * Decodes in the first encoding that applies: that of a byte-order mark, UTF-16 or
	 * UTF-32 as told by zero bytes, that of a {@code % coding: NAME} comment on the first
	 * two lines, UTF-8, and last Latin-1 with Windows' additions.
	 * @throws TermSyntaxException if the bytes are not valid in their encoding, or mix
	 * UTF-8 with another
	 */
	public static String decode(byte[] bytes) {
		Charset charset = marked(bytes);
		if (charset == null) {
			charset = declared(bytes);
		}
		return decode(bytes, (charset != null) ? charset : guessed(bytes));
	}

	/**
	 * Decodes in the given encoding.
	 * @throws TermSyntaxException if the bytes are not valid in it
	 */
	public static String decode(byte[] bytes, Charset charset) {
		CharsetDecoder decoder = charset.newDecoder();
		ByteBuffer in = ByteBuffer.wrap(bytes);
		CharBuffer chunk = CharBuffer.allocate(8192);
		StringBuilder text = new StringBuilder(bytes.length);
		CoderResult result;
		do {
			result = decoder.decode(in, chunk.clear(), true);
			text.append(chunk.array(), 0, chunk.position());
		}
		while (result.isOverflow());
		String tidy = tidy(text.toString());
		if (result.isError()) {
			Position position = Position.of(tidy, tidy.length());
			throw new TermSyntaxException("The byte " + Byte.toUnsignedInt(in.get()) + " is not valid " + charset.name()
					+ "; save the whole file as UTF-8", position.line(), position.column());
		}
		return tidy;
	}

	private static String tidy(String decoded) {
		int start = 0;
		while (decoded.startsWith("\uFEFF", start)) {
			start++;
		}
		String text = decoded.substring(start);
		if (text.indexOf('\n') < 0) {
			return text.replace('\r', '\n');
		}
		// A file that was converted to CRLF twice has two carriage returns.
		return text.replace("\r\r\n", "\n").replace("\r\n", "\n");
	}

	private static @Nullable Charset marked(byte[] bytes) {
		int first = byteAt(bytes, 0);
		int second = byteAt(bytes, 1);
		int third = byteAt(bytes, 2);
		int fourth = byteAt(bytes, 3);
		if (first == 0xEF && second == 0xBB && third == 0xBF) {
			return StandardCharsets.UTF_8;
		}
		// Without a mark, the first character is Latin-1 and so shows the byte order.
		if ((first == 0xFF && second == 0xFE) || (first > 0 && second == 0)) {
			return (third == 0 && fourth == 0) ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
		}
		if ((first == 0xFE && second == 0xFF) || (first == 0 && second > 0)) {
			return StandardCharsets.UTF_16BE;
		}
		return (first == 0 && second == 0 && fourth > 0) ? Charset.forName("UTF-32BE") : null;
	}

	private static int byteAt(byte[] bytes, int index) {
		return (index < bytes.length) ? Byte.toUnsignedInt(bytes[index]) : -1;
	}

	private static @Nullable Charset declared(byte[] bytes) {
		String head = new String(bytes, 0, Math.min(bytes.length, CODING_COMMENT_REACH), StandardCharsets.ISO_8859_1);
		for (String line : head.lines().limit(2).toList()) {
			int comment = line.indexOf('%');
			Matcher matcher = CODING_COMMENT.matcher(line);
			if (comment >= 0 && matcher.find(comment)) {
				String name = matcher.group(1).replaceFirst("(?i)^latin-", "latin");
				// Like Erlang, take an unknown name for prose.
				if (Charset.isSupported(name)) {
					Charset charset = Charset.forName(name);
					if (new String(new byte[] { '%' }, charset).equals("%")) {
						return charset;
					}
				}
			}
		}
		return null;
	}

	/** One well-formed UTF-8 sequence outweighs stray bytes, which then are an error. */
	private static Charset guessed(byte[] bytes) {
		boolean ascii = true;
		for (int i = 0; i < bytes.length; i++) {
			if (bytes[i] < 0) {
				if (startsUtf8Sequence(bytes, i)) {
					return StandardCharsets.UTF_8;
				}
				ascii = false;
			}
		}
		return ascii ? StandardCharsets.UTF_8 : Charset.forName("windows-1252");
	}

	private static boolean startsUtf8Sequence(byte[] bytes, int index) {
		int lead = byteAt(bytes, index);
		if (lead < 0xC2 || lead > 0xF4) {
			return false;
		}
		int length = (lead < 0xE0) ? 2 : (lead < 0xF0) ? 3 : 4;
		for (int i = 1; i < length; i++) {
			if ((byteAt(bytes, index + i) & 0xC0) != 0x80) {
				return false;
			}
		}
		return true;
	}

}
