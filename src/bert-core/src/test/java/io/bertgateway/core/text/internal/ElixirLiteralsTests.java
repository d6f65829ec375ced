package io.bertgateway.core.text.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.text.TermSyntaxException;
import io.bertgateway.testing.ElixirTerms;
import io.bertgateway.testing.ErlangTerms;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class ElixirLiteralsTests {

	@Test
	void readsEverySpellingAsElixirDoes() throws IOException {
		String file = Files.readString(Path.of("src/test/resources/io/bertgateway/core/text/literals.exs"));
		List<String> texts = List.of(file.split("\n\n", -1));
		List<byte[]> messages = ElixirTerms.evaluate(texts);
		List<Term> terms = messages.stream().map(BertReader.create()::read).toList();
		for (int i = 0; i < texts.size(); i++) {
			assertThat(literals(texts.get(i)).only()).as(texts.get(i)).isEqualTo(terms.get(i));
		}
		assertThat(literals(file).all()).isEqualTo(terms);
	}

	@Test
	void readsWhatIexShows() {
		List<byte[]> messages = ErlangTerms.literals(4, 1500).stream().map(ErlangTerms.Sample::bytes).toList();
		List<String> texts = ElixirTerms.inspect(messages);
		for (int i = 0; i < texts.size(); i++) {
			// Elixir shows a fun of the module undefined as one of the module nil.
			if (!texts.get(i).contains("&nil.")) {
				assertThat(literals(texts.get(i)).only()).as(texts.get(i))
					.isEqualTo(BertReader.create().read(messages.get(i)));
			}
		}
	}

	@Test
	void restoresWhatIexLeavesOutOfItsOwnStructs() {
		List<byte[]> messages = ElixirTerms.evaluate(List.of("""
				[URI.new!("http://a"), URI.parse("http://a"), Version.parse!("1.2.3"), Version.parse!("1.2.3-rc.1+b"),
				 Duration.new!([]), Duration.new!(day: 1, microsecond: {5, 6})]""", """
				[Date.range(~D[-0001-01-01], ~D[2024-02-29]), Date.range(~D[2024-03-01], ~D[2024-01-01], -2),
				 Date.range(~D[2024-03-01], ~D[2024-01-01], 1)]""", """
				for module <- Application.spec(:elixir, :modules), Code.ensure_loaded?(module), module != Inspect.Error,
				    function_exported?(module, :exception, 1), function_exported?(module, :__struct__, 0),
				    do: struct(module)"""));
		assertThat(ElixirTerms.inspect(messages).stream().map((text) -> literals(text).only()))
			.containsExactlyElementsOf(messages.stream().map(BertReader.create()::read).toList());
	}

	@Test
	void readsADecimalAsItsStruct() {
		assertThat(literals("Decimal.new(\"-1.50\")").only())
			.isEqualTo(erl("#{'__struct__' => 'Elixir.Decimal', sign => -1, coef => 150, exp => -2}"));
	}

	@ParameterizedTest
	@CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
			[1, 2, ...]            ; cut the term short
			[#PID<0.1.0>]          ; does not show the whole value
			[#{a => 1}]            ; Expected an Elixir term
			"a#{b}"                ; An interpolation is not evaluated
			"a                     ; never closed
			"\\xZ"                 ; Expected an escape
			"\\uD800"              ; not in Unicode
			System.halt(1)         ; A call is not evaluated
			Version.parse_requirement!("~> 1.0") ; A call is not evaluated
			MapSet.new(1)          ; A call is not evaluated
			Date.range(1, 2)       ; has two dates
			Date.range(~D[2024-02-29]) ; has two dates
			~r/a/                  ; Expected one of the sigils
			~D[2023-02-29]         ; The date or time is wrong
			~U[2023-02-01 01:02:03] ; must end in Z
			[a: 1, 2]              ; another keyword
			1..2//0                ; a step other than 0
			"a" <> 1               ; Only binaries
			<<1::wide>>            ; a size, or a type
			&map/2                 ; Expected
			&nil.f/256             ; An arity is 0 to 255
			1 2                    ; a line break after the term
			name                   ; Expected an Elixir term
			""")
	void namesWhatItCannotRead(String text, String message) {
		assertThatExceptionOfType(TermSyntaxException.class).isThrownBy(() -> literals(text).all())
			.withMessageContaining(message);
	}

	@ParameterizedTest
	@ValueSource(strings = { "%{a: 1}", "%{}", "[1, %{a: 1},\n2]", "%{\n  \"a\" => 1\n}", "%User{id: 1}",
			"%{{1, 2} => 3}", "{:ok, 1}", "[a: 1]", "Foo.Bar", "~c\"a\"", "1..2", "0xFF", "{ok, #PID<0.1.0>}" })
	void recognisesElixirThatIsReadAsErlang(String text) {
		assertThatExceptionOfType(TermSyntaxException.class)
			.isThrownBy(
					() -> new Literals(ElixirSigns.erlangSource(text, TermSyntaxException::new), Limits.DEFAULT).all())
			.matches((failure) -> ElixirSigns.explain(text, failure.line(), failure.column()));
	}

	@Test
	void leavesErlangThatIsCommentedOut() {
		String text = "[1,\n%{a, 1},\n%{b, #{c => 1}},\n%% %{a: 1}\n2]";
		assertThat(new Literals(ElixirSigns.erlangSource(text, TermSyntaxException::new), Limits.DEFAULT).only())
			.isEqualTo(erl("[1, 2]"));
	}

	private static ElixirLiterals literals(String text) {
		return ElixirLiterals.of(text, TermSyntaxException::new, Limits.DEFAULT.maxDepth());
	}

}
