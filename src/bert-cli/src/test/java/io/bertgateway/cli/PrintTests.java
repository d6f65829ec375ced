package io.bertgateway.cli;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.text.TermParser;
import io.bertgateway.testing.ErlangTerms;
import io.bertgateway.testing.Peer;

import static io.bertgateway.core.Term.binary;
import static io.bertgateway.testing.Erlang.bytes;
import static org.assertj.core.api.Assertions.assertThat;

class PrintTests {

	private static byte[] samples;

	private static List<Term> terms;

	@BeforeAll
	static void haveErlangWriteTerms() {
		List<ErlangTerms.Sample> all = ErlangTerms.all(8, 400);
		ByteArrayOutputStream file = new ByteArrayOutputStream();
		for (int i = 0; i < all.size(); i++) {
			file.writeBytes(all.get(i).forms().get(i % all.get(i).forms().size()));
		}
		samples = file.toByteArray();
		terms = all.stream().map((sample) -> BertReader.create().read(sample.bytes())).toList();
	}

	@Test
	void erlangReadsBackEveryTerm() {
		String text = Run.piped(samples, "--append-period").text();
		assertThat(TermParser.withLimits(Limits.NONE).parseAll(text)).isEqualTo(terms);
		String[] expressions = text.split("\\.\n", -1);
		assertThat(ErlangTerms.evaluate(Arrays.copyOf(expressions, expressions.length - 1))
			.stream()
			.map(BertReader.create()::read)).isEqualTo(terms);
		assertThat(
				TermParser.withLimits(Limits.NONE).parseAll(Run.piped(samples, "query", ".", "--append-period").text()))
			.isEqualTo(terms);
	}

	@Test
	void everyTermGivesOneLineOfValidJson() {
		for (String command : List.of("print -j", "print -jt", "query . -jt")) {
			assertThat(Run.piped(samples, (Object[]) command.split(" ", -1)).text().lines()).hasSameSizeAs(terms)
				.allSatisfy(PrintTests::assertJson);
		}
	}

	@Test
	void followsTheLayoutOfPpbert() {
		assertThat(print("[{name, \"box\"}, {size, {3, 4}}, #{tags => [a, b]}]").replace(" \n", "·\n")).isEqualTo("""
				[
				  {name, "box"},·
				  {
				    size,·
				    {3, 4}
				  },·
				  #{
				    tags => [a, b]
				  }
				]
				""");
		assertThat(print("{a, [], b, c, d, e}")).isEqualTo("{a, [], b, c, d, e}\n");
		assertThat(print("{a, {}}")).isEqualTo("{\n  a, \n  {}\n}\n");
		assertThat(print("#{a => 1, b => []}", "-m", "2")).isEqualTo("#{a => 1, b => []}\n");
		assertThat(print("#{a => 1, b => 2}", "-m1", "-i4")).isEqualTo("#{\n    a => 1, \n    b => 2\n}\n");
		assertThat(print("['A b', <<\"é\\\"\\n\"/utf8>>, <<1:1>> | 1.0e16]"))
			.isEqualTo("['A b', <<\"é\\\"\\x0a\"/utf8>>, <<1:1>> | 1.0e16]\n");
		assertThat(print("{1.0e-5, 9.9e-6, 12345678.0, -0.0}")).isEqualTo("{0.00001, 9.9e-6, 12345678.0, -0.0}\n");
	}

	@ParameterizedTest
	@CsvSource(delimiter = ';', quoteCharacter = '`',
			textBlock = """
					-j  ; {true, nil, 1.5, -3, 4294967296, [a | b]}      ; [true,"nil",1.5,-3,"4294967296",["a","b"]]
					-j  ; [<<"é😀"/utf8>>, <<233, 0, 237, 160, 128, 195>>] ; ["é😀","\\u00e9\\u0000\\u00ed\\u00a0\\u0080\\u00c3"]
					-j  ; [#{1 => a, 1.5 => b, true => c, {k, "v"} => d}] ; [{"1":"a","1.5":"b","true":"c","{k,\\"v\\"}":"d"}]
					-j  ; [{a, 1}]                                       ; [["a",1]]
					-jt ; [{a, [{true, false}]}, {"b", []}, {<<"a">>, {x, y}}] ; {"a":{"true":false},"b":[],"a":["x","y"]}
					-jt ; [{true, [{a, 1}]}, b]                          ; [[true,{"a":1}],"b"]
					-jt ; [[{a, 1}, {2, 3}], [{a, 1} | {b, 2}], [{[{a, 1}], 2}]] ; [[["a",1],[2,3]],[["a",1],["b",2]],[[{"a":1},2]]]
					""")
	void printsJson(String flags, String term, String json) {
		assertThat(print(term, flags)).isEqualTo(json + "\n");
	}

	@Test
	void showsAsTextOnlyWhatIsText() {
		assertThat(Run.piped("836b00020709").text()).isEqualTo("[7, 9]\n");
		assertThat(Run.piped("836b00020709", "-j").text()).isEqualTo("[7,9]\n");
		assertThat(print("~\"Zoë\\e\\x{9B}\\x{202E}\"")).isEqualTo("<<\"Zoë\\x1b\\x9b\\x{202e}\"/utf8>>\n");
		assertThat(print("<<\"Zoë\">>")).isEqualTo("<<\"Zo\\xeb\">>\n");
	}

	@Test
	void aLongBinaryThatStopsBeingTextReadsBack() {
		byte[] input = Run.encoded("<<\"" + "€".repeat(50_000) + "\"/utf8, 255>>");
		assertThat(ErlangTerms.parse(List.of(Run.piped(input).text()))).containsExactly(input);
	}

	@ParameterizedTest
	@ValueSource(strings = { "erlang", "bert", "bertgate" })
	void exactJsonSurvivesEncoding(String dialect) {
		String json = "{\"a\":[null,true,1700000000000,18446744073709551616,1.5,\"nil\",[104,105],[],{}],\"é\":null}\n";
		assertThat(Run.piped(Run.piped(json, "encode", "--dialect", dialect).binary(), "--exact-json").text())
			.isEqualTo(json);
	}

	@Test
	void nativeRecordsOfTheNewestErlangPrintAndReadBack(@TempDir Path folder) throws IOException {
		Files.writeString(folder.resolve("shop.erl"), """
				-module(shop).
				-export([write/0]).
				-export_record([item]).
				-record #item{name = ~"pen", count = 1}.
				-record #secret{code = 7}.
				write() -> file:write_file("records", term_to_binary([#item{}, #secret{}])).
				""");
		Peer.run(Peer.NEWEST_ERL.command("-noshell", "-eval", "{ok, _} = compile:file(shop), shop:write(), halt().")
			.directory(folder.toFile()));
		String text = Run.bert(folder.resolve("records")).text();
		assertThat(text).contains("#shop:item{name = <<\"pen\">>, count = 1}", "#shop:secret{ % not exported");
		assertThat(folder.resolve("records")).hasBinaryContent(Run.encoded(text));
	}

	@Test
	void coloursAPipeOnRequest() {
		byte[] input = bytes(131, 97, 1);
		assertThat(Run.piped(input, "--color", "-").text()).isEqualTo("\033[33m1\033[0m\n");
		assertThat(Run.piped(input, "--color=always", "--elixir").text()).isEqualTo("\033[33m1\033[0m\n");
		assertThat(Run.in(Map.of(), "1", input, "--color=never").text()).isEqualTo("1\n");
	}

	@Test
	void showsProgressOnlyOnATerminal() {
		byte[] input = Run.encoded("<<0:80000000>>");
		assertThat(Run.in(Map.of(), "2", input, "-p").err()).contains("standard input: 8 MB").endsWith("\r\033[K");
		assertThat(Run.piped(input, "-p").err()).isEmpty();
	}

	@Test
	void decodesCharactersThatStraddleTwoPieces() {
		String text = "€".repeat(50_000);
		assertThat(print("<<\"" + text + "\"/utf8>>", "-j")).isEqualTo("\"" + text + "\"\n");
	}

	@Test
	void decodesTheNamedEncodingOfVersion2() {
		byte[] input = BertWriter.of(Dialect.BERT_V2).write(binary(bytes(0x82, 0xA0)).withEncoding("Shift_JIS"));
		assertThat(Run.piped(input, "-j").text()).isEqualTo("\"あ\"\n");
	}

	@ParameterizedTest
	@ValueSource(strings = { "g2EB\ng2o=\n", "g2EB\r\ng2\r\no", "83 61 01\n836A\n", "0x83,0x61,0x01,0x83,0x6a",
			"\uFEFF<<131,97,1>>\n<<131,\n \"j\">>.", "00000003836101 00000002836a", "A4NhAQKDag==" })
	void readsBytesSpelledAsText(String input) {
		assertThat(Run.piped(input).text()).isEqualTo("1\n[]\n");
		assertThat(Run.piped(input.getBytes(StandardCharsets.UTF_16LE)).text()).isEqualTo("1\n[]\n");
	}

	@Test
	void printsWhatCameBeforeDamageAndGoesOn(@TempDir Path folder) throws IOException {
		Path damaged = Files.write(folder.resolve("damaged.bert"), bytes(131, 97, 1, 131, 104, 2, 97, 2, 255));
		Path sound = Files.write(folder.resolve("sound.bert"), bytes(131, 97, 3));
		Run run = Run.bert(damaged, folder.resolve("none.bert"), folder, sound);
		assertThat(run.out()).isEqualTo("1\n{2\n3\n");
		assertThat(run.failure(1).lines()).hasSize(3)
			.startsWith("bert: " + damaged + ": Tag 255 is unknown at offset 8");
		assertThat(Run.bert("-j", damaged, sound).out()).isEqualTo("1\n3\n");
		assertThat(Run.bert("-p", damaged, sound)).extracting(Run::exitCode, Run::out).containsExactly(1, "");
	}

	@Test
	void keepsJsonValidWhenALargeTermBreaksOff() {
		byte[] whole = Run.encoded("[{a, #{b => <<0:4000000>>}}]");
		Run run = Run.piped(Arrays.copyOf(whole, whole.length - 100), "-jt");
		assertThat(run.failure(1)).contains("ends before");
		assertJson(run.out());
	}

	@Test
	void anyDamageEndsInAMessage() {
		Random random = new Random(3);
		byte[] sound = Run.piped("[{a, 1.5}, {\"b\", #{<<1>> => [x | 99999999999]}}]. {}.", "encode", "--to", "bert2")
			.binary();
		for (int i = 0; i < 300; i++) {
			byte[] damaged = sound.clone();
			damaged[random.nextInt(damaged.length)] = (byte) random.nextInt(256);
			Run run = Run.piped(damaged, "-jt");
			run.out().lines().forEach(PrintTests::assertJson);
			assertThat(run.err()).matches((run.exitCode() == 0) ? "" : "bert: standard input: .*offset \\d+.*\n");
		}
	}

	@Test
	void hasNoLimitOnDepth() {
		String nested = "[".repeat(20_000) + "]".repeat(20_000);
		byte[] input = HexFormat.of().parseHex("83" + "6801".repeat(19_999) + "6a");
		assertThat(Run.piped(input, "-j").text()).isEqualTo(nested + "\n");
	}

	@Test
	void coloursOnlyOnATerminal() {
		byte[] input = bytes(131, 97, 1);
		assertThat(Run.in(Map.of(), "1", input).text()).isEqualTo("\033[33m1\033[0m\n");
		assertThat(Run.in(Map.of(), "2", input).text()).isEqualTo("1\n");
		assertThat(Run.in(Map.of("NO_COLOR", "1"), "1", input).text()).isEqualTo("1\n");
		assertThat(Run.in(Map.of(), "1", input, "--no-color").text()).isEqualTo("1\n");
	}

	@Test
	void obeysTheOtherFlagsOfPpbert() {
		byte[] records = bytes(3, 131, 97, 1, 3, 131, 97, 2);
		assertThat(Run.piped(records, "-2", "-d", "-b").binary()).isEqualTo(bytes(131, 97, 1, 131, 97, 2));
		assertThat(Run.piped(records, "-1", "-2").failure(1)).contains("not 3 at offset 0");
		assertThat(Run.piped(records, "-bj", "-").text()).isEqualTo("1\n2\n");
		assertThat(Run.piped(records, "-v").err()).startsWith("bert: standard input: read as bert2 in ");
		assertThat(Run.piped("zz", "--from", "hex").failure(1)).contains("not hex");
		assertThat(Run.piped("{a, b}.").failure(1)).contains("bert encode");
	}

	private static String print(String term, Object... flags) {
		return Run.piped(Run.encoded(term), flags).text();
	}

	private static void assertJson(String line) {
		try (JsonParser parser = new JsonFactory().createParser(ObjectReadContext.empty(), line)) {
			assertThat(parser.nextToken()).isNotNull();
			parser.skipChildren();
			assertThat(parser.nextToken()).isNull();
		}
	}

}
