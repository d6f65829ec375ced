package io.bertgateway.core.text;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static io.bertgateway.testing.Erlang.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class TextDecoderTests {

	private static final String TEXT = "{a, \"café\"}.\nb.\n";

	@ParameterizedTest
	@ValueSource(strings = { "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE" })
	void readsUnicodeWithAndWithoutAMark(Charset charset) {
		assertThat(TextDecoder.decode(TEXT.getBytes(charset))).isEqualTo(TEXT);
		assertThat(TextDecoder.decode(("\uFEFF" + TEXT).getBytes(charset))).isEqualTo(TEXT);
	}

	@ParameterizedTest
	@ValueSource(strings = { "\r\n", "\r", "\r\r\n" })
	void endsLinesWithALineFeed(String ending) {
		assertThat(TextDecoder.decode(TEXT.replace("\n", ending).getBytes(StandardCharsets.UTF_8))).isEqualTo(TEXT);
	}

	@Test
	void fallsBackToLatin1WithTheAdditionsOfWindows() {
		assertThat(TextDecoder.decode(bytes('c', 0xE9, ' ', 0x80))).isEqualTo("cé €");
	}

	@Test
	void followsACodingComment() {
		String text = "%% -*- coding: latin-1 -*-\n\"Ã©\".";
		assertThat(TextDecoder.decode(text.getBytes(StandardCharsets.ISO_8859_1))).isEqualTo(text);
		String prose = "% coding: style\n\"é\".";
		assertThat(TextDecoder.decode(prose.getBytes(StandardCharsets.UTF_8))).isEqualTo(prose);
	}

	@Test
	void refusesAMixOfEncodings() {
		assertThatExceptionOfType(TermSyntaxException.class)
			.isThrownBy(() -> TextDecoder.decode(bytes(0xC3, 0xA9, '\n', 'a', 0xE9, '.')))
			.withMessage("The byte 233 is not valid UTF-8; save the whole file as UTF-8 at line 2, column 2");
	}

}
