package io.bertgateway.cli.file;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;

import io.bertgateway.cli.io.CommandException;

/** Unpacks what is compressed, and names the files that only seem to hold terms. */
final class Wrappers {

	static final int BUFFER_SIZE = 1 << 16;

	private static final int MAX_LAYERS = 4;

	private static final int ANY = -1;

	private static final int[] GZIP = { 0x1F, 0x8B, 8 };

	private static final int[][] ZLIB = { { 0x78, 0x9C }, { 0x78, 0xDA }, { 0x78, 0x01 } };

	private static final List<Mark> OTHER_FILES = List.of(
			new Mark("This is a DETS table, which has a layout of its own; read it in Erlang with dets:open_file/1",
					ANY, ANY, ANY, ANY, 0, 0xAB, 0xCD, 0xEF),
			new Mark("This is a .beam file, which holds compiled code; read it in Erlang with beam_lib:chunks/2", 'F',
					'O', 'R', '1', ANY, ANY, ANY, ANY, 'B', 'E', 'A', 'M'),
			packed("zstd", 0x28, 0xB5, 0x2F, 0xFD), packed("xz", 0xFD, '7', 'z', 'X', 'Z'),
			packed("bzip2", 'B', 'Z', 'h', ANY, '1', 'A', 'Y'), packed("lz4", 0x04, 0x22, 0x4D, 0x18),
			packed("zip", 'P', 'K', 3, 4));

	/** What the byte 131 becomes as a character of some encoding, or of none. */
	private static final String MANGLED_VERSION = "\u0083\u0192\u00E2\u0453\uFFFD";

	private static final int MANGLED_REACH = 16;

	private Wrappers() {
	}

	private static Mark packed(String tool, int... bytes) {
		return new Mark("This is compressed with " + tool + "; unpack it first", bytes);
	}

	/** Returns the content of a stream that supports marks. */
	static InputStream unpack(InputStream packed) throws IOException {
		InputStream in = packed;
		for (int i = 0; i < MAX_LAYERS && isPacked(in); i++) {
			in = new BufferedInputStream(startsWith(in, GZIP) ? new GZIPInputStream(alwaysAvailable(in), BUFFER_SIZE)
					: new InflaterInputStream(in), BUFFER_SIZE);
		}
		// A term is let through at once, since more bytes may be slow to come down a
		// pipe.
		if (!startsWith(in, 131) && !startsWith(in, ANY, 131) && !startsWith(in, ANY, ANY, ANY, ANY, 131)) {
			for (Mark mark : OTHER_FILES) {
				if (startsWith(in, mark.bytes)) {
					throw CommandException.failed(mark.message);
				}
			}
		}
		return in;
	}

	/** Java looks for a further gzip member only if bytes are said to be available. */
	private static InputStream alwaysAvailable(InputStream in) {
		return new FilterInputStream(in) {
			@Override
			public int available() {
				return 1;
			}
		};
	}

	static boolean isPacked(InputStream in) throws IOException {
		for (int[] header : ZLIB) {
			if (startsWith(in, header)) {
				return true;
			}
		}
		return startsWith(in, GZIP);
	}

	private static boolean startsWith(InputStream in, int... bytes) throws IOException {
		in.mark(bytes.length);
		int matched = 0;
		while (matched < bytes.length) {
			int value = in.read();
			if (value < 0 || (value != bytes[matched] && bytes[matched] != ANY)) {
				break;
			}
			matched++;
		}
		in.reset();
		return matched == bytes.length;
	}

	/** Refuses a term, or a BERP packet, that a program took for text and converted. */
	static void refuseMangled(byte[] bytes) {
		for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16)) {
			String head = new String(bytes, 0, Math.min(bytes.length, MANGLED_REACH), charset);
			if (charset.equals(StandardCharsets.UTF_8) && head.startsWith("\uFFFD") && bytes[0] != (byte) 0xEF) {
				continue;
			}
			int start = head.startsWith("\uFEFF") ? 1 : head.startsWith("\0\0") ? Integer.BYTES : 0;
			if (head.length() > start + 1 && isTag(head.charAt(start + 1))
					&& (MANGLED_VERSION.indexOf(head.charAt(start)) >= 0
							|| (head.charAt(start) == '?' && head.chars().anyMatch((character) -> character < '\t')))) {
				throw CommandException.failed(
						"These bytes were re-encoded as text, which changed the first byte 131 and any other above 127;"
								+ " save or copy them again in binary mode, or as base64");
			}
		}
	}

	private static boolean isTag(char character) {
		return (character >= 'a' && character <= 'x') || "CFMPXYZ".indexOf(character) >= 0;
	}

	private static final class Mark {

		final String message;

		final int[] bytes;

		Mark(String message, int... bytes) {
			this.message = message;
			this.bytes = bytes;
		}

	}

}
