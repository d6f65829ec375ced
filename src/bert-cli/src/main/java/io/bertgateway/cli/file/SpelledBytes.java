package io.bertgateway.cli.file;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import org.jspecify.annotations.Nullable;

import io.bertgateway.cli.io.Codec;
import io.bertgateway.cli.io.CommandException;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.core.file.TermFileFormat;
import io.bertgateway.core.file.TermFileReader;
import io.bertgateway.core.text.TermParser;
import io.bertgateway.core.text.TermSyntaxException;
import io.bertgateway.core.text.internal.ElixirLiterals;

/** Bytes as text, in the ways in which tools and languages print them. */
final class SpelledBytes {

	/** A string or bytes literal, with what a shell or a constructor puts around it. */
	private static final Pattern QUOTED = Pattern
		.compile("(?s)(?:\\d+\\) |=> )?[\\w.]*+[(<~]*+[a-zA-Z]?([\"'])(.*)\\1(?:\\.b|::bytea)?[)>;,.]*+");

	/** The words that languages print around a list of bytes. */
	private static final Pattern LIST_WORDS = Pattern
		.compile("\"type\": ?\"Buffer\",\\s*\"data\":|\"\\d+\":|unsigned int \\w+ = \\d+;|\\(byte\\)"
				+ "|(?<=])\\.(?!\\.)|\\A\\s*(?:\\w+\\(\\d+\\)|[a-zA-Z][\\w.! ]*+(?:\\[])?(?: ?=)?|\\[]u?\\w+)");

	private static final Pattern HEX_WORDS = Pattern
		.compile("\\A\\s*(?:<Buffer|\\{length = \\d+, bytes =)|0[xX]|\\\\+x|[\\s,:<>}-]");

	private static final Pattern NUMBER = Pattern.compile("[^\\s,;\\[\\]{}()<>]++");

	private static final Pattern ESCAPE = Pattern
		.compile("(?s)\\\\(?:x(\\p{XDigit}{2})|([0-7]{1,3})|u(\\p{XDigit}{4})|[ux]\\{(\\p{XDigit}{1,6})}|(.))");

	private static final Pattern CUT_SHORT = Pattern.compile("(?:\\.\\.\\.|…)\\s*+(?:>>|]|}|\\d+ more|\\z)");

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

	/**
	 * Returns the bytes in the first spelling that gives sound terms. If none does,
	 * returns those that start most like a term, or null.
	 */
	static byte @Nullable [] guess(String text, List<Format> formats) throws IOException {
		byte[] damaged = null;
		for (Supplier<byte[]> spelling : spellings(text, formats)) {
			byte[] bytes = tryToDecode(spelling);
			InputStream in = new ByteArrayInputStream(bytes);
			if (Wrappers.isPacked(in)) {
				return bytes;
			}
			TermFileFormat format = (bytes.length > 0) ? TermFileFormat.detect(in).orElse(null) : null;
			if (format == null) {
				Wrappers.refuseMangled(bytes);
			}
			else if (isSound(in, format)) {
				return bytes;
			}
			// Nearly any first byte can be the length of a .bert2 record.
			else if (damaged == null || (damaged[0] != (byte) 131 && format == TermFileFormat.PLAIN)) {
				damaged = bytes;
			}
		}
		return damaged;
	}

	private static List<Supplier<byte[]>> spellings(String text, List<Format> formats) {
		String bare = unquote(text);
		List<Supplier<byte[]>> spellings = new ArrayList<>();
		if (formats.contains(Format.HEX)) {
			spellings.add(() -> decode(bare, Format.HEX));
			for (Dumps.Cell cell : Dumps.Cell.values()) {
				IntStream.of(16, 8, 10).forEach((radix) -> spellings.add(() -> Dumps.decode(text, cell, radix)));
			}
		}
		if (formats.contains(Format.BASE64)) {
			spellings
				.add(() -> decode(bare.replaceFirst("\\Adata:[^,]*;base64,", "").replace("\\n", "").replace("\\/", "/"),
						Format.BASE64));
		}
		if (formats.contains(Format.BYTES)) {
			spellings.add(() -> decode(text, Format.BYTES));
			spellings.add(() -> numbers(text));
			spellings.add(() -> unescape(bare, StandardCharsets.UTF_8));
			spellings.add(() -> unescape(bare, StandardCharsets.ISO_8859_1));
			spellings
				.add(() -> URLDecoder.decode(bare, StandardCharsets.ISO_8859_1).getBytes(StandardCharsets.ISO_8859_1));
			spellings.add(() -> elixir(text));
		}
		return spellings;
	}

	private static byte[] tryToDecode(Supplier<byte[]> spelling) {
		try {
			return spelling.get();
		}
		catch (CommandException | TermException | IllegalArgumentException ex) {
			return new byte[0];
		}
	}

	private static boolean isSound(InputStream in, TermFileFormat format) throws IOException {
		try (TermFileReader reader = Inputs.reader(in, format)) {
			InputOptions.visitAll(reader, (cursor) -> {
			});
			return true;
		}
		catch (TermException ex) {
			return false;
		}
	}

	static void refuseCutShort(String text) {
		if (CUT_SHORT.matcher(text).find()) {
			throw CommandException.failed(
					"The text has '...', where a shell has cut it short; print all the bytes, with rp(Bytes) in Erlang,"
							+ " IO.inspect(bytes, limit: :infinity) in Elixir, or as base64");
		}
	}

	/** Joins the contents of quotes, if each line, or else the whole text, has a pair. */
	private static String unquote(String text) {
		List<Matcher> lines = text.lines()
			.map(String::strip)
			.filter((line) -> !line.isEmpty())
			.map(QUOTED::matcher)
			.toList();
		if (lines.stream().allMatch(Matcher::matches)) {
			return lines.stream().map((line) -> line.group(2)).collect(Collectors.joining());
		}
		Matcher whole = QUOTED.matcher(text.strip());
		return whole.matches() ? whole.group(2) : text.strip();
	}

	private static byte[] numbers(String text) {
		ByteArrayOutputStream bytes = new ByteArrayOutputStream();
		for (Matcher number = NUMBER.matcher(LIST_WORDS.matcher(text).replaceAll(" ")); number.find();) {
			String digits = number.group();
			bytes.write(toByte(digits.regionMatches(true, 0, "0x", 0, 2) ? Integer.parseInt(digits.substring(2), 16)
					: Integer.parseInt(digits)));
		}
		return bytes.toByteArray();
	}

	/** Java and C print bytes with a sign. */
	static byte toByte(int value) {
		if (value < Byte.MIN_VALUE || value > 0xFF) {
			throw new IllegalArgumentException(value + " is not a byte");
		}
		return (byte) value;
	}

	/** Reads the escapes of C and its heirs. Characters are in the given encoding. */
	static byte[] unescape(String text, Charset charset) {
		ByteArrayOutputStream bytes = new ByteArrayOutputStream();
		int end = 0;
		for (Matcher escape = ESCAPE.matcher(text); escape.find(); end = escape.end()) {
			bytes.writeBytes(text.substring(end, escape.start()).getBytes(charset));
			if (escape.group(1) != null || escape.group(2) != null) {
				bytes.write(toByte((escape.group(1) != null) ? Integer.parseInt(escape.group(1), 16)
						: Integer.parseInt(escape.group(2), 8)));
			}
			else if (escape.group(5) != null) {
				int known = "abtnvfre".indexOf(escape.group(5));
				bytes.write((known >= 0) ? "\007\b\t\n\013\f\r\033".charAt(known) : escape.group(5).charAt(0));
			}
			else {
				bytes.writeBytes(
						Character.toString(Integer.parseInt(escape.group((escape.group(3) != null) ? 3 : 4), 16))
							.getBytes(charset));
			}
		}
		bytes.writeBytes(text.substring(end).getBytes(charset));
		return bytes.toByteArray();
	}

	private static byte[] elixir(String text) {
		return ElixirLiterals.of(text, TermSyntaxException::new, Limits.DEFAULT.maxDepth())
			.only()
			.asBinary()
			.toByteArray();
	}

	static byte[] decode(String text, Format format) {
		try {
			return switch (format) {
				case HEX -> HexFormat.of().parseHex(HEX_WORDS.matcher(text).replaceAll(""));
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
			default -> Codec.literal(bytes);
		};
	}

}
