package io.bertgateway.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.Term;
import io.bertgateway.testing.ElixirTerms;
import io.bertgateway.testing.ErlangTerms;

import static org.assertj.core.api.Assertions.assertThat;

class ElixirTests {

	private static final String STRUCTS = """
			[~D[2024-02-29], ~T[01:02:03.040], ~N[2024-02-29 01:02:03], ~U[2024-02-29 01:02:03.000001Z], 1..3, 3..1//-1,
			 MapSet.new([1]), %RuntimeError{message: "a"}, Foo.Bar, Elixir.Elixir, :"Elixir.a",
			 [a: 1, "b c": 2], [{Foo, 1}], "\\#{a}\\u202E", &Kernel.+/2, %{nil: nil}]""";

	@Test
	void elixirReadsBackEveryTerm() {
		List<byte[]> messages = new ArrayList<>(ElixirTerms.evaluate(List.of(STRUCTS)));
		ErlangTerms.all(5, 400).forEach((sample) -> messages.add(sample.bytes()));
		List<Term> terms = messages.stream().map(BertReader.create()::read).toList();
		List<String> texts = messages.stream().map((message) -> Run.piped(message, "--elixir").text()).toList();
		List<byte[]> verdicts = ElixirTerms.evaluate(texts);
		for (int i = 0; i < texts.size(); i++) {
			assertThat(verdicts.get(i)).as(texts.get(i)).isNotEmpty();
			assertThat(BertReader.create().read(verdicts.get(i))).as(texts.get(i)).isEqualTo(terms.get(i));
			assertThat(Run.piped(texts.get(i), "encode", "--elixir").term()).as(texts.get(i)).isEqualTo(terms.get(i));
		}
	}

	@Test
	void printsEverydayTermsAsIexDoes() {
		List<String> texts = List.of("{:ok, %{name: \"Zoë\"}}", "[a: 1, \"b c\": nil]",
				"%{\"k\" => [1.5, ~c\"abc\", <<1, 2>>]}", "[Foo.Bar, :\"a b\", [1, 9], [1 | 2]]",
				"[~D[2024-02-29], 1..3, MapSet.new([1])]",
				"%{users: [" + "%{name: \"Ada Lovelace\"}, ".repeat(4) + "]}");
		List<byte[]> messages = ElixirTerms.evaluate(texts);
		assertThat(messages.stream().map((message) -> Run.piped(message, "--elixir").text().strip()))
			.containsExactlyElementsOf(ElixirTerms.inspect(messages));
	}

	@Test
	void keepsAStructThatHasNoShortForm() {
		byte[] input = Run.encoded("#{'__struct__' => 'Elixir.Date', year => never}");
		assertThat(Run.piped(input, "--elixir").text()).isEqualTo("%Date{year: :never}\n");
	}

	@Test
	void printsAMapWhereAStructWouldGainFields() {
		byte[] input = Run.encoded("#{'__struct__' => 'Elixir.Duration', day => 1}");
		assertThat(Run.piped(input, "--elixir").text()).isEqualTo("%{__struct__: Duration, day: 1}\n");
	}

	@Test
	void namesPromptsAndColoursAmongTerms() {
		assertThat(Run.piped("%{a: 1}\niex(2)> ", "encode", "--elixir").failure(1)).contains("Line 2", "prompt");
		assertThat(Run.piped("1> X.\n{ok,1}\n", "query", ".").failure(1)).contains("Line 1", "prompt");
		assertThat(Run.piped("\033[36m:ok\033[0m", "encode", "--elixir").failure(1)).contains("colour codes");
	}

	@ParameterizedTest
	@ValueSource(strings = { "%{a: 1}", "[1, %{a: 1},\n2]", "a.\n%User{id: 1}\n", "{:ok, \"a\"}", "[a: 1]" })
	void namesTheFlagAndKeepsTheOldFile(String text, @TempDir Path folder) throws IOException {
		Path target = Files.writeString(folder.resolve("out.bert"), "old");
		assertThat(Run.piped(text, "encode", "-o", target).failure(1)).contains("Elixir", "--elixir");
		assertThat(target).hasContent("old");
		assertThat(Run.piped(text).failure(1)).contains("Elixir", "--elixir");
		assertThat(Run.piped(text, "query", ".").failure(1)).contains("Elixir", "--elixir");
		assertThat(Run.bert("call", "localhost:1", "m", "f", text.replace("a.\n", "")).failure(2)).contains("--elixir");
	}

	@ParameterizedTest
	@ValueSource(strings = { "", " \n", "% only a comment\n" })
	void inputWithoutATermNeverReplacesAFile(String text, @TempDir Path folder) throws IOException {
		Path target = Files.writeString(folder.resolve("out.bert"), "old");
		assertThat(Run.piped(text, "encode", "-o", target).failure(1)).contains("no term");
		Run.piped(text, "convert", "-o", target).failure(1);
		assertThat(target).hasContent("old");
	}

	@Test
	void theOtherCommandsSpeakElixirToo() {
		String text = "[%{state: :ok, name: \"Ada\"}, %{state: :gone, name: \"Tim\"}]";
		byte[] input = Run.piped(text, "encode", "--elixir").binary();
		assertThat(Run.piped(input, "query", "--elixir", ".[] | select(.state == :ok) | .[:name]").text())
			.isEqualTo("\"Ada\"\n");
		assertThat(Run.piped(text, "query", "--elixir", ".[1].state").text()).isEqualTo(":gone\n");
		assertThat(Run.piped(input, "query", "select(.state == :ok)").failure(2)).contains("--elixir");
		assertThat(Run.piped(input, "describe", "--elixir").text()).contains(":state", "(3) \"Ada\"");
		assertThat(Run.piped(input, "analyze", "--elixir").text()).contains("2  :state");
		assertThat(Run.piped(input, "validate", "--elixir", "--type", "[#{state := ok, _ => _}]").out())
			.endsWith("found :gone\n");
	}

}
