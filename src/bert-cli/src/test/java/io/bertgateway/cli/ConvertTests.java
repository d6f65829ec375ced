package io.bertgateway.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.core.Term;

import static io.bertgateway.core.Term.list;
import static io.bertgateway.testing.Erlang.bytes;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

class ConvertTests {

	@TempDir
	Path folder;

	@ParameterizedTest
	@ValueSource(strings = { "plain", "bert2", "berp", "disk-log", "base64", "hex", "bytes" })
	void everyFormatIsRecognisedAgain(String format) {
		byte[] input = Run.encoded("a. <<0:8000>>. {bert, true}.");
		byte[] converted = Run.piped(input, "convert", "--to", format, "--compress", "6").binary();
		assertThat(Run.piped(converted, "convert").binary()).isEqualTo(input);
		assertThat(Run.piped(converted, "convert", "--from", format).binary()).isEqualTo(input);
	}

	@Test
	void translatesBetweenDialects() {
		Term erlang = erl("#{a => [true, nil]}");
		Term bert = erl("{bert, dict, [{a, [{bert, true}, {bert, nil}]}]}");
		assertThat(Run.piped(Run.encoded(erlang.toString()), "convert", "--dialect", "bert").term()).isEqualTo(bert);
		assertThat(Run.piped(Run.encoded(bert.toString()), "convert", "--dialect", "erlang").term()).isEqualTo(erlang);
		assertThat(Run.piped(Run.encoded("{bert, nil}"), "convert", "--from-dialect", "bertgate").term())
			.isEqualTo(list());
	}

	@Test
	void convertsAFileOntoItself() throws IOException {
		Path file = Files.write(this.folder.resolve("a.bert2"), bytes(131, 97, 1));
		Run.bert("convert", "-o", file, file).text();
		assertThat(file).hasBinaryContent(bytes(3, 131, 97, 1));
	}

	@Test
	void splitsTables() {
		Run.piped(Run.encoded("[{one, [1, 2]}, {none, []}, {one, [3]}]"), "convert", "-d", this.folder).text();
		assertThat(this.folder.toFile().list()).containsExactlyInAnyOrder("one.bert2", "none.bert2");
		assertThat(this.folder.resolve("one.bert2"))
			.hasBinaryContent(bytes(3, 131, 97, 1, 3, 131, 97, 2, 3, 131, 97, 3));
	}

	@ParameterizedTest
	@ValueSource(strings = { "{'../out', [1]}", "{'a\\\\b', [1]}", "{'..', [1]}", "{'', [1]}", "{'a\\0', [1]}",
			"{table, 1}" })
	void aBadTableLeavesNoFile(String table) throws IOException {
		Path inner = Files.createDirectory(this.folder.resolve("inner"));
		assertThat(Run.piped(Run.encoded("[{good, [1]}, " + table + "]"), "convert", "-d", inner).failure(1))
			.contains("table");
		assertThat(inner).isEmptyDirectory();
		assertThat(this.folder.toFile().list()).containsExactly("inner");
	}

	@Test
	void aLinkDoesNotLeadOutOfTheFolder() throws IOException {
		Path outside = Files.writeString(this.folder.resolve("outside"), "kept");
		Path inner = Files.createDirectory(this.folder.resolve("inner"));
		Files.createSymbolicLink(inner.resolve("t.bert2"), outside);
		Run.piped(Run.encoded("[{t, [1]}]"), "convert", "-d", inner).text();
		assertThat(outside).hasContent("kept");
	}

	@Test
	void aTableDoesNotReplaceThatOfAnEarlierFile() throws IOException {
		Path first = Files.write(this.folder.resolve("first"), Run.encoded("[{t, [1]}]"));
		Path second = Files.write(this.folder.resolve("second"), Run.encoded("[{t, [2]}]"));
		assertThat(Run.bert("convert", "-d", this.folder, first, second).failure(1))
			.contains("second: The table t was in an earlier file");
		assertThat(this.folder.resolve("t.bert2")).hasBinaryContent(bytes(3, 131, 97, 1));
	}

}
