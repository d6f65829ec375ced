package io.bertgateway.cli.file;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads lines of bytes that start with their offset, as xxd, hexdump, od, tcpdump,
 * Wireshark, PowerShell and Netty print them. A dump does not say how its numbers are
 * meant, so the caller tries each {@link Cell} and each base of the offsets.
 */
final class Dumps {

	private static final Pattern LINE = Pattern.compile("[\\s|]*+(?:0x)?(\\p{XDigit}{4,16})(?:[:|]|(?=\\s)|$)(.*)");

	private static final Pattern TEXT_COLUMN = Pattern.compile("\\s(\\|.*\\||>.*<)\\s*$");

	private static final Pattern WORD = Pattern.compile("\\S+");

	/** How many bytes the stars of one dump may stand for. */
	private static final int MAX_REPEATED = 1 << 30;

	private Dumps() {
	}

	/** Throws {@link IllegalArgumentException} unless the text is a dump of this kind. */
	static byte[] decode(String text, Cell cell, int offsetRadix) {
		ByteArrayOutputStream bytes = new ByteArrayOutputStream();
		byte[] row = {};
		long first = -1;
		boolean repeats = false;
		for (String line : (Iterable<String>) text.lines()::iterator) {
			Matcher parts = LINE.matcher(line);
			if (!parts.matches()) {
				repeats = line.strip().equals("*");
				// Only headings and borders may stand among the bytes.
				require(first < 0 || repeats || line.matches("[\\s+-]*+"));
				continue;
			}
			first = (first < 0) ? Long.parseLong(parts.group(1), offsetRadix) : first;
			long offset = Long.parseLong(parts.group(1), offsetRadix) - first;
			while (repeats && row.length > 0 && bytes.size() < offset && offset < MAX_REPEATED) {
				bytes.writeBytes(row);
			}
			repeats = false;
			// The last offset tells whether the last word was filled up.
			if (parts.group(2).isBlank() && offset == bytes.size() - 1 && offset > 0) {
				return Arrays.copyOf(bytes.toByteArray(), (int) offset);
			}
			require(offset == bytes.size());
			row = row(parts.group(2), cell);
			bytes.writeBytes(row);
		}
		require(bytes.size() > 0);
		return bytes.toByteArray();
	}

	private static byte[] row(String line, Cell cell) {
		ByteArrayOutputStream row = new ByteArrayOutputStream();
		if (cell == Cell.CHARACTER) {
			for (int i = 0; i < line.length(); i += 4) {
				row.writeBytes(cell.decode(line.substring(i, Math.min(i + 4, line.length())).strip()));
			}
			return row.toByteArray();
		}
		Matcher words = WORD.matcher(line);
		for (int end = 0; words.find(); end = words.end()) {
			String rest = line.substring(end);
			if (TEXT_COLUMN.matcher(rest.stripLeading().indent(1)).matches()
					|| (rest.startsWith("  ") && isShownAs(row, rest))) {
				break;
			}
			row.writeBytes(cell.decode(words.group()));
		}
		return row.toByteArray();
	}

	/** Tools differ in what they show for a byte that is no letter or digit. */
	private static boolean isShownAs(ByteArrayOutputStream row, String text) {
		return row.size() > 0 && text.strip().length() <= row.size() + 1
				&& row.toString(StandardCharsets.ISO_8859_1).replaceAll("\\W", "").equals(text.replaceAll("\\W", ""));
	}

	private static void require(boolean condition) {
		if (!condition) {
			throw new IllegalArgumentException("it is no dump with offsets");
		}
	}

	/** What one word of a dump is. */
	enum Cell {

		HEX, LITTLE_ENDIAN_HEX, OCTAL, DECIMAL, BITS, CHARACTER;

		byte[] decode(String word) {
			return switch (this) {
				case HEX -> HexFormat.of().parseHex(word);
				case LITTLE_ENDIAN_HEX -> littleEndian(Long.parseUnsignedLong(word, 16), word.length() / 2);
				case OCTAL -> littleEndian(Long.parseLong(word, 8), word.length() / 3);
				case DECIMAL -> new byte[] { SpelledBytes.toByte(Integer.parseInt(word)) };
				case BITS -> littleEndian(Long.parseLong(word, 2), word.length() / Byte.SIZE);
				case CHARACTER -> (word.length() < 2)
						? (word.isEmpty() ? " " : word).getBytes(StandardCharsets.ISO_8859_1) : SpelledBytes
							.unescape(word.startsWith("\\") ? word : "\\" + word, StandardCharsets.ISO_8859_1);
			};
		}

		private static byte[] littleEndian(long value, int size) {
			require(size > 0 && (size == Long.BYTES || value >> (8 * size) == 0));
			return Arrays.copyOf(ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN).putLong(value).array(),
					size);
		}

	}

}
