package io.bertgateway.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static io.bertgateway.testing.Erlang.bytes;
import static org.assertj.core.api.Assertions.assertThat;

class InspectTests {

	@Test
	void describesTagsAtTheirOffsetsInTheFile() {
		assertThat(Run.piped(bytes(14, 131, 104, 2, 107, 0, 2, 'h', 'i', 109, 0, 0, 0, 1, 'x'), "describe").text())
			.isEqualTo("""
					standard input: bert2
					  offset  tag
					       1  131  VERSION
					       2  104  SMALL_TUPLE (2)
					       4  107    STRING (2) "hi"
					       9  109    BINARY (1) <<"x">>
					""");
		byte[] compressed = Run.piped("[<<0:8000>>, <<1:3>>, [] | a]", "encode", "--compress", "6").binary();
		assertThat(Run.piped(compressed, "describe").text()).contains("80  COMPRESSED", "BINARY (1000) <<0,0,",
				"BIT_BINARY (1) <<1:3>>", "NIL\n", "SMALL_ATOM_UTF8 a");
	}

	@Test
	void analyzesAllTermsTogether() {
		byte[] input = Run.encoded("{a, [a, b]}. <<1, 2, 3>>. \"text\".");
		assertThat(Run.piped(input, "analyze", "--json", "--atoms", "1").text()).isEqualTo("""
				{"terms":3,"bytes":35,"smallest_term":8,"mean_term":12,"largest_term":18,"values":7,"depth":2,\
				"largest_container":2,"largest_binary":3,"distinct_atoms":2,\
				"tags":{"SMALL_ATOM_UTF8":3,"BINARY":1,"LIST":1,"SMALL_TUPLE":1,"STRING":1},"atoms":{"a":2}}
				""");
		assertThat(Run.piped(input, "analyze").text()).contains("2  distinct atoms\n", "2  a\n");
	}

	@Test
	void validatesEachTerm(@TempDir Path folder) throws IOException {
		Path schema = Files.writeString(folder.resolve("t.hrl"), "-type t() :: {ok, 0..9}.");
		assertThat(Run.piped(Run.encoded("{ok, 1}."), "validate", "-s", schema).text()).isEmpty();
		Run run = Run.piped(Run.encoded("{ok, 1}. {ok, 10}."), "validate", "-s", schema);
		assertThat(run.exitCode()).isEqualTo(1);
		assertThat(run.out()).isEqualTo("standard input: term 2 at offset 9: expected 0..9 at .[1], found 10\n");
	}

	@Test
	void validatesAgainstAHeaderAndWarnsOfRemoteTypes(@TempDir Path folder) throws IOException {
		Files.writeString(Files.createDirectory(folder.resolve("other")).resolve("id.hrl"), "-type id() :: 1..9.");
		Path header = Files.writeString(folder.resolve("t.hrl"),
				"-include(\"id.hrl\").\n-record(u, {id :: id(), ip :: inet:ip_address()}).");
		Run run = Run.piped("[{u, 1, a}]. [{u, 0, a}].", "validate", "-s", header, "-I", folder.resolve("other"),
				"--type", "[#u{}]");
		assertThat(run.failure(1)).contains("warning: inet:ip_address()");
		assertThat(run.out()).isEqualTo("standard input: term 2: expected id() at .[0][1], found 0\n");
	}

	@Test
	void queriesTextFiles() {
		assertThat(
				Run.piped("%% config\n[{kernel, [{logger_level, info}]}].\n", "query", ".kernel.logger_level").text())
			.isEqualTo("info\n");
		assertThat(Run.piped("{\"a\": [1, 2]}", "query", ".a[1]").text()).isEqualTo("2\n");
		assertThat(Run.piped("[{a, 1}\n{b, 2}].", "query", ".a").failure(1)).contains("line 2, column 1");
	}

	@Test
	void queriesEachTerm() {
		byte[] input = Run.encoded("#{n => <<\"a\">>}. [{n, [1, 2]}]. #{n => \"b\"}. none.");
		assertThat(Run.piped(input, "query", ".n").text()).isEqualTo("<<\"a\">>\n[1, 2]\n\"b\"\n");
		assertThat(Run.piped(input, "query", "-r", ".n").text()).startsWith("a\n");
	}

}
