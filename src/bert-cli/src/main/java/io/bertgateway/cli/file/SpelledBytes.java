package io.bertgateway.cli.file;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import org.jspecify.annotations.Nullable;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.core.file.TermFileFormat;
import io.bertgateway.core.text.TermParser;

/** Bytes as text: base64, hex, or a binary as Erlang and Elixir print it. */
final class SpelledBytes {

	private SpelledBytes() {
	}

	/** Tells whether the first bytes of a file may be text in some encoding. */
	static boolean mayBeText(byte[] head) {
		for (byte value : head) {
			if (value > 0 && value < '\t') {
				return false;
			}
		}
		return true;
	}

	/** Returns the bytes in the first spelling that gives terms, or null if none does. */
	static byte @Nullable [] guess(String text) throws IOException {
		if (text.stripLeading().startsWith("<<")) {
			return decode(text, Format.BYTES);
		}
		for (Format format : List.of(Format.HEX, Format.BASE64, Format.BYTES)) {
			byte[] bytes = tryToDecode(text, format);
			if (bytes != null && TermFileFormat.detect(new ByteArrayInputStream(bytes)).isPresent()) {
				return bytes;
			}
		}
		return null;
	}

	private static byte @Nullable [] tryToDecode(String text, Format format) {
		try {
			return decode(text, format);
		}
		catch (CommandException | TermException ex) {
			return null;
		}
	}

	static byte[] decode(String text, Format format) {
		try {
			return switch (format) {
				case HEX -> HexFormat.of().parseHex(text.replaceAll("0[xX]|\\\\x|[\\s,:]", ""));
				case BASE64 -> base64(text);
				default -> erlang(text);
			};
		}
		catch (IllegalArgumentException ex) {
			throw CommandException.failed("The text is not " + format + ": " + ex.getMessage());
		}
	}

	/** Lines may be the parts of one text, or each a text with its own padding. */
	private static byte[] base64(String text) {
		ByteArrayOutputStream bytes = new ByteArrayOutputStream();
		String standard = text.replaceAll("\\s", "").replace('-', '+').replace('_', '/');
		for (String part : standard.split("(?<==)(?!=)", -1)) {
			bytes.writeBytes(Base64.getDecoder().decode(part));
		}
		return bytes.toByteArray();
	}

	private static byte[] erlang(String text) {
		ByteArrayOutputStream bytes = new ByteArrayOutputStream();
		// A shell prints no full stop between one binary and the next.
		for (Term term : TermParser.withLimits(Limits.NONE)
			.parseAll(text.replaceAll(">>(?=[ \\t]*\\n\\s*<<)", ">>."))) {
			bytes.writeBytes(term.asBinary().toByteArray());
		}
		return bytes.toByteArray();
	}

	static String encode(byte[] bytes, Format format) {
		return switch (format) {
			case HEX -> HexFormat.of().formatHex(bytes);
			case BASE64 -> Base64.getEncoder().encodeToString(bytes);
			default -> IntStream.range(0, bytes.length)
				.mapToObj((i) -> Integer.toString(Byte.toUnsignedInt(bytes[i])))
				.collect(Collectors.joining(",", "<<", ">>"));
		};
	}

}
