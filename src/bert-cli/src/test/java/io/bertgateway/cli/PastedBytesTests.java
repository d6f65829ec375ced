package io.bertgateway.cli;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.testing.Peer;

import static io.bertgateway.testing.Erlang.bytes;
import static org.assertj.core.api.Assertions.assertThat;

class PastedBytesTests {

	/** Has quotes, spaces, a run that dumps fold, and an odd length. */
	private static final String TERM = "{ok, <<\"a 'b' \\\"|c|\\\\\", 0:512, 200, 10>>, 1000}";

	@TempDir
	Path folder;

	@ParameterizedTest
	@ValueSource(strings = { "od", "od -c", "od -b", "od -x", "od -Ax -tx1z", "od -Ad -tu1", "od -An -v -tx1",
			"od -An -v -tu1", "base64", "gzip", "gzip | base64", "gzip | gzip", "gzip | od -tx1", "cat; echo",
			"cat; printf '\\r\\n'" })
	void readsWhatToolsPrint(String tool) throws IOException {
		byte[] term = Run.encoded(TERM);
		Files.write(this.folder.resolve("in"), term);
		Peer.run(new ProcessBuilder("sh", "-c", "(" + tool + ") < in > out").directory(this.folder.toFile()));
		assertThat(Run.bert("-b", this.folder.resolve("out")).binary()).isEqualTo(term);
	}

	@ParameterizedTest
	@ValueSource(strings = { "00000000: 8361 01                                  .a.\n",
			"00000000  83 61 01                                          |.a.|\n00000003\n",
			"0000000 6183 0001\n0000003\n",
			"unsigned char in[] = {\n  0x83, 0x61, 0x01\n};\nunsigned int in_len = 3;\n", "[131, 97, 1]",
			"[-125, 97, 1]", "[131 97 1]", "131,97,1", "<<131, 97, 1>>", "<<0x83, 0x61, 0x1>>", "\"g2EB\"", "'g2EB'",
			"b'g2EB'", "<<\"g2EB\">>", "b'\\x83a\\x01'", "bytearray(b'\\x83a\\x01')", "\"\\x83a\\u0001\"",
			"=> \"\\x83a\\x01\"", "\"\\203a\\001\"", "<Buffer 83 61 01>", "Uint8Array(3) [ 131, 97, 1 ]",
			"{\"type\":\"Buffer\",\"data\":[131,97,1]}", "[]byte{0x83, 0x61, 0x1}", "\\x836101", "0x836101", "83-61-01",
			"83:61:01", "%83a%01", "data:application/x-bert;base64,g2EB" })
	void readsWhatLanguagesPrint(String text) {
		assertThat(Run.piped(text).text()).isEqualTo("1\n");
	}

	@ParameterizedTest
	@ValueSource(strings = { "1> term_to_binary(1).\n<<131,97,1>>\n2> ", "(a@b)7> B.\n<<131,97,1>>\n(a@b)8>",
			"iex(1)> File.read(\"one\")\n{:ok, <<131, 97, 1>>}\niex(2)> ", "{ok,<<131,97,1>>}",
			"payload: <<131, 97, 1>>", "10:04:27.120 [debug] got: <<131, 97,\n  1>>",
			"<<\033[33m131\033[0m, \033[33m97\033[0m, \033[33m1\033[0m>>", ">>> data\nb'\\x83a\\x01'\n>>> ",
			"irb(main):001:0> data\n=> \"\\x83a\\x01\"\n", "127.0.0.1:6379> get one\n\"\\x83a\\x01\"\n",
			"$ xxd -b one\n00000000: 10000011 01100001 00000001      .a.\n",
			"shop=# select data from t;\n   data   \n---------- \n \\x836101\n(1 row)\n\n" })
	void readsBytesAmongWhatATerminalShows(String text) {
		assertThat(Run.piped(text).text()).isEqualTo("1\n");
	}

	@Test
	void takesNoBytesOutOfALargerTerm() {
		assertThat(Run.piped("[{key, <<131,97,1>>}, other].").failure(1)).contains("use bert encode");
		assertThat(Run.piped("[key: <<131, 97, 1>>]").failure(1)).contains("bert encode --elixir");
		assertThat(Run.piped("{ok, <<131,97,1>>}", "query", ".[0]").text()).isEqualTo("ok\n");
		assertThat(Run.piped("1> B.\n<<131,97,1>>\n2> C.\n<<131,104,...>>").failure(1)).contains("'...'");
	}

	@Test
	void advisesEncodingOnlyWhatCanBeEncoded() {
		assertThat(Run.piped("[83, 6a]").failure(1)).contains("hex or base64", "line 1")
			.doesNotContain("use bert encode");
	}

	@Test
	void passesLineBreaksAfterTermsAndPackets() {
		assertThat(Run.piped(bytes(131, 97, 10, '\n', 131, 97, 13, '\r', '\n')).text()).isEqualTo("10\n13\n");
		assertThat(Run.piped(bytes(0, 0, 0, 3, 131, 97, 1, '\n')).text()).isEqualTo("1\n");
	}

	@Test
	void namesWhatCannotBeRead() {
		assertThat(Run.piped("<<131,104,2,100,...>>").failure(1)).contains("'...'", "rp(");
		assertThat(Run.piped("<Buffer 83 68 02 ... 12 more bytes>").failure(1)).contains("'...'");
		byte[] term = Run.encoded(TERM);
		for (Charset misread : List.of(StandardCharsets.ISO_8859_1, StandardCharsets.UTF_8,
				Charset.forName("windows-1252"))) {
			assertThat(Run.piped(new String(term, misread)).failure(1)).contains("re-encoded as text");
		}
		assertThat(Run.piped(bytes(0x1F, 0x8B, 8, 0, 0)).failure(1)).contains("damaged or cut off");
		assertThat(Run.piped(bytes(0x28, 0xB5, 0x2F, 0xFD, 0)).failure(1)).contains("zstd");
	}

	@Test
	void namesTheOtherFilesOfErlang() {
		Peer.run(Peer.ERL
			.command("-noshell", "-eval",
					"{ok, T} = dets:open_file(t, [{file, \"table\"}]), dets:close(T),"
							+ " {ok, _} = file:copy(code:which(dets), \"code\"), halt().")
			.directory(this.folder.toFile()));
		assertThat(Run.bert(this.folder.resolve("table")).failure(1)).contains("DETS");
		assertThat(Run.bert(this.folder.resolve("code")).failure(1)).contains(".beam");
	}

}
