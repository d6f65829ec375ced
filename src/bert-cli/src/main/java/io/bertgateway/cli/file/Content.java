package io.bertgateway.cli.file;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.print.Syntax;
import io.bertgateway.core.file.TermFileFormat;
import io.bertgateway.core.text.TermSyntaxException;
import io.bertgateway.core.text.TextDecoder;

/** What an input holds, found from its first bytes: terms in binary, or as text. */
sealed interface Content {

	int SAMPLE_SIZE = 256;

	/**
	 * Looks at a stream that supports marks.
	 * @param given the format, if the user named it
	 * @param takesText whether text that spells no bytes is meant as terms
	 */
	static Content of(String name, InputStream packed, @Nullable Format given, boolean takesText) throws IOException {
		InputStream in = Wrappers.unpack(packed);
		TermFileFormat format = (given != null) ? given.binary() : TermFileFormat.detect(in).orElse(null);
		if (format != null && (given != null || !isTextLikeBerp(in, format))) {
			return new Binary(in, format);
		}
		if (given == null) {
			byte[] sample = peek(in, SAMPLE_SIZE);
			Wrappers.refuseMangled(sample);
			if (!SpelledBytes.mayBeText(sample)) {
				// The format that the name suggests has the best account of what is
				// wrong.
				Format named = Objects.requireNonNullElse(Format.byExtension(name), Format.PLAIN);
				return new Binary(in, Objects.requireNonNull(named.binary()));
			}
		}
		byte[] content = in.readAllBytes();
		String text;
		try {
			text = TextDecoder.decode(content);
		}
		catch (TermSyntaxException ex) {
			if (given != null || takesText) {
				throw ex;
			}
			return binary(content);
		}
		return ofText(text, given, takesText);
	}

	private static Content ofText(String text, @Nullable Format given, boolean takesText) throws IOException {
		boolean erlangBinary = text.stripLeading().startsWith("<<");
		List<Format> formats = (given != null) ? List.of(given) : List.of(Format.values());
		byte[] bytes = SpelledBytes.guess(text, formats);
		if (takesText && given == null && bytes == null) {
			return new Text(text);
		}
		if (bytes == null) {
			String value = Surroundings.strip(text);
			bytes = value.strip().equals(text.strip()) ? null : SpelledBytes.guess(value, formats);
		}
		if (bytes != null) {
			return binary(bytes);
		}
		SpelledBytes.refuseCutShort(text);
		if (given != null || erlangBinary) {
			return binary(SpelledBytes.decode(text, Objects.requireNonNullElse(given, Format.BYTES)));
		}
		throw CommandException
			.failed("No term starts at offset 0, in binary, base64, hex or as <<131,...>>; " + advice(text));
	}

	private static String advice(String text) {
		String encode = "for Erlang text or JSON, use bert encode";
		if (TextTerms.isJson("", text)) {
			return encode;
		}
		try {
			new Syntax().parseAll(text);
			return encode;
		}
		catch (CommandException ex) {
			return "this looks like Elixir text, for which use bert encode --elixir";
		}
		catch (TermSyntaxException ex) {
			return "if these are bytes, leave out what surrounds them or give them as hex or base64;"
					+ " bert encode would not read it as Erlang text either (" + ex.getMessage() + ")";
		}
	}

	/** The fifth byte of UTF-8 text may be 131 too. A packet's length starts lower. */
	private static boolean isTextLikeBerp(InputStream in, TermFileFormat format) throws IOException {
		return format == TermFileFormat.BERP && peek(in, 1)[0] >= '\t' && SpelledBytes.mayBeText(peek(in, SAMPLE_SIZE))
				&& peek(in, Integer.BYTES)[3] < 0;
	}

	private static byte[] peek(InputStream in, int count) throws IOException {
		in.mark(count);
		byte[] bytes = in.readNBytes(count);
		in.reset();
		return bytes;
	}

	private static Content binary(byte[] bytes) throws IOException {
		InputStream in = Wrappers.unpack(new ByteArrayInputStream(bytes));
		return new Binary(in, TermFileFormat.detect(in).orElse(TermFileFormat.PLAIN));
	}

	/** Terms in binary. */
	record Binary(InputStream in, TermFileFormat format) implements Content {
	}

	/** Text that spells no bytes. */
	record Text(String text) implements Content {
	}

}
