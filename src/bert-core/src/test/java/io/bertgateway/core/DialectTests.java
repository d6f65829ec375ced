package io.bertgateway.core;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.core.text.TermParser;
import io.bertgateway.testing.Docs;
import io.bertgateway.testing.Peer;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.floating;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.Term.mapOf;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.core.TestBytes.READER;
import static io.bertgateway.core.TestBytes.bytes;
import static io.bertgateway.core.TestBytes.u32;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class DialectTests {

	private static final byte[] BERT = bytes(100, 0, 4, "bert");

	private static byte[] write(Dialect dialect, String text) {
		return BertWriter.of(dialect).write(TermParser.create().parse(text));
	}

	@Test
	void eachDialectHasItsOwnTags() {
		String term = "{é,1.5,[1],[],#{a => []}}";
		byte[] text = bytes(99, Arrays.copyOf(bytes("1.50000000000000000000e+00"), 31));
		byte[] ieee = bytes(70, 63, 248, new byte[6]);
		byte[] list = bytes(108, u32(1), 97, 1, 106);
		byte[] dict = bytes(104, 3, BERT, 100, 0, 4, "dict", 108, u32(1), 104, 2, 100, 0, 1, "a", 106, 106);
		assertThat(write(Dialect.BERT, term)).isEqualTo(bytes(131, 104, 5, 100, 0, 1, 233, text, list, 106, dict));
		assertThat(write(Dialect.BERT_V2, term)).isEqualTo(bytes(132, 104, 5, 100, 0, 1, 233, text, list, 106, dict));
		assertThat(write(Dialect.BERTGATE, term))
			.isEqualTo(bytes(131, 104, 5, 100, 0, 1, 233, ieee, 107, 0, 1, 1, 104, 2, BERT, 100, 0, 3, "nil", dict));
		assertThat(write(Dialect.ERLANG, term))
			.isEqualTo(bytes(131, 104, 5, 119, 2, 195, 169, ieee, 107, 0, 1, 1, 106, 116, u32(1), 119, 1, "a", 106));
		assertThat(write(Dialect.BROWSER, term))
			.isEqualTo(bytes(131, 104, 5, 119, 2, 195, 169, ieee, list, 106, 116, u32(1), 100, 0, 1, "a", 106));
	}

	@Test
	void version2StringsKeepTheirEncoding() {
		byte[] message = bytes(132, 104, 3, 113, u32(2), 195, 169, 112, u32(2), 130, 160, 109, u32(9), "Shift_JIS", 109,
				u32(1), 255);
		TupleTerm strings = READER.read(message).asTuple();
		assertThat(strings.get(1).asBinary().text()).isEqualTo("あ");
		assertThat(strings.get(2).asBinary().isText()).isFalse();
		assertThat(BertWriter.of(Dialect.BERT_V2).write(strings)).isEqualTo(message);
		ReaderFuzzTests.check(message);
	}

	@Test
	void aFunMakesVersion2FallBackToVersion1() {
		assertThat(write(Dialect.BERT_V2, "fun m:f/0"))
			.isEqualTo(bytes(131, 113, 100, 0, 1, "m", 100, 0, 1, "f", 97, 0));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`',
			textBlock = """
					erlang   | bert     | [nil,true,#{a => #{b => false}}]          | [{bert,nil},{bert,true},{bert,dict,[{a,{bert,dict,[{b,{bert,false}}]}}]}]
					erlang   | bertgate | [nil,true,#{a => #{b => false}}]          | [nil,{bert,true},{bert,dict,[{a,#{b => false}}]}]
					bert     | erlang   | {{bert,nil},{bert,dict,[{a,1},{a,2}]}}    | {nil,#{a => 2}}
					bert     | erlang   | {bert,string,'ISO-8859-1',<<233>>}        | <<"é"/utf8>>
					bert     | browser  | `[{bert,time,1,2,3}|{bert,false}]`        | `[{bert,time,1,2,3}|false]`
					bertgate | bert     | [{bert,nil},nil,{bert,dict,[{a,true}]}]   | [[],{bert,nil},{bert,dict,[{a,{bert,true}}]}]
					bertgate | bert     | {bert,regex,<<"a">>,{bert,nil}}           | {bert,regex,<<"a">>,[]}
					""")
	void convertsConventions(String from, String to, String term, String expected) {
		assertThat(Dialect.named(to)
			.orElseThrow()
			.convert(TermParser.create().parse(term), Dialect.named(from).orElseThrow())).hasToString(expected);
	}

	@Test
	void conversionNeverMergesKeys() {
		assertThatExceptionOfType(TermMismatchException.class).isThrownBy(
				() -> Dialect.ERLANG.convert(TermParser.create().parse("#{true => 1,{bert,true} => 2}"), Dialect.BERT));
	}

	@Test
	void namesAreForgiving() {
		assertThat(Dialect.named("BERT_V2")).contains(Dialect.BERT_V2);
		assertThat(Dialect.named("json")).isEmpty();
		assertThatIllegalArgumentException().isThrownBy(() -> Dialect.BERT.toBuilder().complexEmptyList(true).build());
	}

	@Test
	void theManualsDialectsWork() {
		Docs.assertJavaBlocksStandIn("docs/dialects.md", DialectTests.class);
		Term fromRuby = TermParser.create().parse("{bert,dict,[{name,{bert,nil}},{admin,{bert,true}}]}");
		Term forErlang = Dialect.ERLANG.convert(fromRuby, Dialect.BERT);
		assertThat(forErlang).hasToString("#{name => nil,admin => true}");
		Dialect classic = Dialect.ERLANG.toBuilder()
			.name("classic")
			.nulls(Dialect.Nulls.UNDEFINED)
			.keys(Dialect.Keys.BINARY)
			.sortedKeys(true)
			.build();
		assertThat(READER.read(BertWriter.of(classic).write(classic.convert(fromRuby, Dialect.BERT))))
			.hasToString("#{admin => true,name => undefined}");
		assertThat(classic.keyTerm("id")).isEqualTo(binary("id"));
	}

	@Test
	void rubyAndWeReadEachOthersValues(@TempDir Path folder) throws IOException {
		Term ours = list(integer(255), integer(-(1 << 27) - 1), integer(BigInteger.TWO.pow(2040)), floating(1.5),
				floating(-1e-300), atom("ok"), binary("é"), list(), list(integer(1), integer(2)),
				tuple(atom("a"), tuple()), ComplexTypes.NIL, ComplexTypes.FALSE,
				mapOf(atom("a"), mapOf(binary("b"), ComplexTypes.TRUE), integer(1), mapOf()),
				ComplexTypes.time(Instant.ofEpochSecond(1_255_295_581, 446_228_000)),
				ComplexTypes.time(Instant.ofEpochMilli(-1500)),
				ComplexTypes.regex(Pattern.compile("^c(a*)t$", Pattern.CASE_INSENSITIVE | Pattern.COMMENTS)));
		Path file = Files.write(folder.resolve("values.bert"), BertWriter.of(Dialect.BERT).write(ours));
		assertThat(Peer.RUBY.run(Peer.script("values.rb"), file)).endsWith("same");
		ListTerm rubys = READER.read(Files.readAllBytes(file)).asList();
		assertThat(Dialect.ERLANG.convert(rubys, Dialect.BERT)).isEqualTo(Dialect.ERLANG.convert(ours, Dialect.BERT));
		assertThat(ComplexTypes.toInstant(rubys.get(14))).isEqualTo(Instant.ofEpochMilli(-1500));
		assertThat("CAAT").matches(ComplexTypes.toPattern(rubys.get(15)));
	}

	@ParameterizedTest
	@ValueSource(strings = { "{bert,regex,<<\"a.b\">>,{caseless,dotall}}",
			"{bert,regex,\"a.b\",{[caseless,dotall,unknown]}}",
			"{bert,regex,{bert,string,\"UTF-8\",<<\"a.b\">>},[dotall,caseless]}" })
	void readsTheRegexesOfPythonAndHaskell(String regex) {
		assertThat("A\nB").matches(ComplexTypes.toPattern(TermParser.create().parse(regex)));
	}

	@Test
	void complexTypesOfTheWrongShapeAreMismatches() {
		assertThat(ComplexTypes.toBinary(ComplexTypes.string("é")).text()).isEqualTo("é");
		Map<String, Consumer<Term>> wrong = Map.of("{bert,regex,<<\"(\">>,[]}", ComplexTypes::toPattern,
				"{bert,time,1000000000000000,0,0}", ComplexTypes::toInstant, "{bert,time,a,0,0}",
				ComplexTypes::toInstant, "{bert,dict,[a]}", ComplexTypes::toMap, "{bert,string,'no-such',<<1>>}",
				(term) -> ComplexTypes.toBinary(term).text());
		wrong.forEach((text, reading) -> assertThatExceptionOfType(TermMismatchException.class)
			.isThrownBy(() -> reading.accept(TermParser.create().parse(text))));
	}

}
