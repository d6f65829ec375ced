package io.bertgateway.cli;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.testing.Erlang.bytes;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

class EncodeTests {

	@TempDir
	Path folder;

	@ParameterizedTest
	@ValueSource(strings = { "UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "ISO-8859-1" })
	void readsTextHoweverItWasSaved(Charset charset) {
		for (String lineEnd : List.of("\n", "\r\n", "\r")) {
			byte[] erlang = "% café\n{café,\n <<\"é\"/utf8>>}".replace("\n", lineEnd).getBytes(charset);
			assertThat(Run.piped(erlang, "encode").binary())
				.isEqualTo(bytes(131, 104, 2, 119, 5, 'c', 'a', 'f', 195, 169, 109, 0, 0, 0, 2, 195, 169));
			byte[] json = "// café\n[\"é\",\n]\n".replace("\n", lineEnd).getBytes(charset);
			assertThat(Run.piped(json, "encode", "--json").term()).isEqualTo(list(binary("é")));
		}
	}

	@Test
	void takesANamedEncoding() {
		assertThat(Run.piped(bytes('\'', 0x82, 0xA0, '\''), "encode", "--encoding", "Shift_JIS").term())
			.isEqualTo(atom("あ"));
	}

	@ParameterizedTest
	@CsvSource(delimiter = ';', textBlock = """
			erlang   ; [#{a => [nil, true, 1.5, 18446744073709551616]}, false]
			bert     ; [{bert, dict, [{a, [{bert, nil}, {bert, true}, 1.5, 18446744073709551616]}]}, {bert, false}]
			bertgate ; [{bert, dict, [{a, [nil, true, 1.5, 18446744073709551616]}]}, {bert, false}]
			""")
	void writesJsonInADialect(String dialect, String expected) {
		String json = "[{\"a\": [null, true, 1.5, 18446744073709551616]}, false]";
		assertThat(Run.piped(json, "encode", "--atom-keys", "--dialect", dialect).term()).isEqualTo(erl(expected));
	}

	@Test
	void saysWhereTextIsWrongAndKeepsTheOldFile() throws IOException {
		Path target = Files.writeString(this.folder.resolve("out.bert"), "old");
		assertThat(Run.piped("a.\n{b c}.", "encode", "-o", target).failure(1)).contains("standard input",
				"line 2, column 4");
		assertThat(Run.piped("[1,\n1e999]", "encode", "-j", "-o", target).failure(1)).contains("line 2, column 1");
		assertThat(Run.piped("{\"a\": [1", "encode").failure(1)).contains("end-of-input").doesNotContain("Feature");
		assertThat(Run.piped("\"\\ud800\"", "encode", "-j").failure(1)).contains("surrogate");
		assertThat(Run.piped(bytes(131, 106), "encode").failure(1)).contains("bert convert");
		assertThat(Run.piped("a", "encode", "-o", this.folder.resolve("no/out")).failure(1))
			.contains("No such file or folder");
		assertThat(target).hasContent("old");
		assertThat(this.folder.toFile().list()).containsExactly("out.bert");
	}

	@Test
	void showsBytesAsTextOnATerminal() {
		assertThat(Run.in(Map.of(), "1", bytes('1'), "encode").text()).isEqualTo("<<131,97,1>>\n");
	}

	@Test
	void warnsWhenLatin1IsUnlikely() {
		assertThat(Run.piped("'Привет'".getBytes(Charset.forName("windows-1251")), "encode").err()).contains("Latin-1",
				"--encoding");
		assertThat(Run.piped("'éèêë'", "encode").err()).isEmpty();
		assertThat(Run.piped("'café'".getBytes(StandardCharsets.ISO_8859_1), "encode").err()).isEmpty();
	}

}
