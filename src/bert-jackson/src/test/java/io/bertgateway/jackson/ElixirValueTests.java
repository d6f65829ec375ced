package io.bertgateway.jackson;

import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.Date;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.JacksonException;
import tools.jackson.core.type.TypeReference;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.RecordTerm;
import io.bertgateway.core.Term;
import io.bertgateway.jackson.annotation.BertRecord;
import io.bertgateway.testing.Peer;

import static io.bertgateway.jackson.Bindings.assertRefuses;
import static io.bertgateway.jackson.Bindings.read;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** The everyday values of Erlang and Elixir. */
class ElixirValueTests {

	private static final BertMapper ELIXIR = BertMapper.builder().dialect(Dialect.ELIXIR).build();

	/** Decimal is a package of its own, so the script declares its fields. */
	private static final String JUDGE = """
			defmodule Decimal, do: defstruct(sign: 1, coef: 0, exp: 0)
			defmodule Judge do
			  def stockholm(naive, abbreviation, summer) do
			    %{DateTime.from_naive!(naive, "Etc/UTC") | time_zone: "Europe/Stockholm", zone_abbr: abbreviation, utc_offset: 3600, std_offset: summer}
			  end
			  def fixed(naive, zone, abbreviation, offset) do
			    %{DateTime.from_naive!(naive, "Etc/UTC") | time_zone: zone, zone_abbr: abbreviation, utc_offset: offset}
			  end
			end
			for [source, ours] <- Enum.chunk_every(System.argv(), 2) do
			  {theirs, _} = Code.eval_string(Base.decode64!(source))
			  written = :erlang.binary_to_term(Base.decode64!(ours))
			  verdict = if written === theirs, do: "same", else: inspect(written, structs: false, limit: :infinity)
			  IO.puts(Base.encode64(:erlang.term_to_binary(theirs)) <> " " <> verdict)
			end
			""";

	record Booking(LocalDate checkIn, Set<DayOfWeek> days, Map<LocalDate, BigDecimal> prices, Set<Set<String>> groups) {
	}

	@SuppressWarnings("JavaUtilDate") // It is one of the types that bind.
	private static Map<String, Object> structs() {
		Map<String, Object> values = new LinkedHashMap<>();
		values.put("~D[2020-02-29]", LocalDate.of(2020, 2, 29));
		values.put("~D[-0044-03-15]", LocalDate.of(-44, 3, 15));
		values.put("~T[23:59:00]", LocalTime.of(23, 59));
		values.put("~T[01:02:03.120]", LocalTime.parse("01:02:03.12"));
		values.put("~N[2020-02-29 01:02:03.000004]", LocalDateTime.parse("2020-02-29T01:02:03.000004"));
		values.put("~U[1969-12-31 23:59:59.999999Z]", Instant.ofEpochSecond(0, -1000));
		values.put("~U[1970-01-01 00:00:01.500Z]", Date.from(Instant.ofEpochMilli(1500)));
		values.put("~U[2020-02-29 01:02:03Z]", OffsetDateTime.parse("2020-02-29T01:02:03Z"));
		values.put("~U[2021-02-28 01:02:03Z]", ZonedDateTime.parse("2021-02-28T01:02:03Z"));
		values.put("Judge.stockholm(~N[2020-10-25 02:30:00], \"CEST\", 3600)",
				ZonedDateTime.parse("2020-10-25T02:30+02:00[Europe/Stockholm]"));
		values.put("Judge.stockholm(~N[2020-10-25 02:30:00], \"CET\", 0)",
				ZonedDateTime.parse("2020-10-25T02:30+01:00[Europe/Stockholm]"));
		values.put("Judge.fixed(~N[2020-01-01 00:00:00], \"Etc/GMT+5\", \"-05\", -18000)",
				OffsetDateTime.parse("2020-01-01T00:00-05:00"));
		values.put("Judge.fixed(~N[2020-01-01 00:00:00], \"+05:30\", \"+0530\", 19800)",
				ZonedDateTime.parse("2020-01-01T00:00+05:30"));
		values.put("%Decimal{sign: -1, coef: 1990, exp: -2}", new BigDecimal("-19.90"));
		values.put("%Decimal{coef: 12345678901234567890123, exp: 3}", new BigDecimal("12345678901234567890123e3"));
		values.put("MapSet.new()", new HashSet<>());
		values.put("MapSet.new([1, 1.0, \"a\"])", new HashSet<>(List.of(1, 1.0, "a")));
		values.put("MapSet.new(1..100)", new TreeSet<>(IntStream.rangeClosed(1, 100).boxed().toList()));
		for (String uri : List.of("https://example.com", "http://ada:pw@example.com:8080/a%20b?x=1&y=?#top",
				"http://[::1]:81/", "redis://my_host:6379/0", "mailto:ada@example.com?subject=hi", "file:///etc/hosts",
				"../a:b?", "urn:isbn:1", "//host/#")) {
			values.put("URI.parse(\"" + uri + "\")", URI.create(uri));
		}
		values.put(
				"""
						%{check_in: ~D[2020-02-29], days: MapSet.new([:monday, :friday]), groups: MapSet.new([MapSet.new(["a"])]),
						  prices: %{~D[2020-03-01] => %Decimal{coef: 5}}}""",
				new Booking(LocalDate.of(2020, 2, 29), EnumSet.of(DayOfWeek.MONDAY, DayOfWeek.FRIDAY),
						Map.of(LocalDate.of(2020, 3, 1), new BigDecimal("5")), Set.of(Set.of("a"))));
		return values;
	}

	@Test
	void elixirJudgesBothDirections() {
		Map<String, Object> values = structs();
		List<String> arguments = new ArrayList<>(List.of("-e", JUDGE));
		values.forEach((source, value) -> Collections.addAll(arguments,
				Base64.getEncoder().encodeToString(source.getBytes(StandardCharsets.UTF_8)),
				Base64.getEncoder().encodeToString(ELIXIR.writeValueAsBytes(value))));
		Iterator<String> answers = Peer.NEWEST_ELIXIR.run(arguments.toArray()).lines().iterator();
		List<BertMapper> mappers = Dialect.builtIn()
			.stream()
			.map((dialect) -> ELIXIR.rebuild().dialect(dialect).build())
			.toList();
		values.forEach((source, value) -> {
			String[] answer = answers.next().split(" ", 2);
			assertThat(answer[1]).as(source).isEqualTo("same");
			byte[] theirs = Base64.getDecoder().decode(answer[0]);
			Term term = BertReader.create().read(theirs);
			assertThat(ELIXIR.valueToTerm(value)).as(source).isEqualTo(term);
			for (BertMapper mapper : mappers) {
				byte[] inDialect = BertWriter.of(mapper.dialect())
					.write(mapper.dialect().convert(term, Dialect.ELIXIR));
				assertThat(List.of(mapper.readValue(theirs, value.getClass()),
						mapper.readValue(inDialect, value.getClass()), mapper.termToValue(term, value.getClass())))
					.as("%s in %s", source, mapper.dialect())
					.allMatch(value::equals);
			}
		});
	}

	@Test
	void theOtherDialectsWriteNoStructs() {
		Bindings.assertWrites(
				List.of(LocalDate.of(2020, 2, 29), Instant.EPOCH, new BigDecimal("1.0"), Set.of(1), URI.create("a:b")),
				"[<<\"2020-02-29\">>, {bert,time,0,0,0}, <<\"1.0\">>, [1], <<\"a:b\">>]");
	}

	record Formatted(@JsonFormat(pattern = "dd.MM.yyyy") LocalDate day,
			@JsonFormat(shape = JsonFormat.Shape.STRING) BigDecimal price) {
	}

	@Test
	void aFormatComesBeforeTheStruct() {
		Bindings.assertWrites(ELIXIR, new Formatted(LocalDate.of(2020, 2, 29), BigDecimal.TEN),
				"#{day => <<\"29.02.2020\">>, price => <<\"10\">>}");
	}

	record Typed(@JsonTypeInfo(
			use = JsonTypeInfo.Id.NAME) @JsonSubTypes(@JsonSubTypes.Type(LocalDate.class)) Temporal when) {
	}

	@Test
	void aStructMayHaveATypeId() {
		Typed typed = new Typed(LocalDate.of(2020, 2, 29));
		for (BertMapper mapper : List.of(ELIXIR, Bindings.MAPPER)) {
			assertThat(mapper.termToValue(mapper.valueToTerm(typed), Typed.class)).isEqualTo(typed);
		}
	}

	@Test
	void aSetDoesNotShrinkInSilence() {
		assertThatExceptionOfType(JacksonException.class).isThrownBy(() -> ELIXIR.valueToTerm(Set.of(1, 1L)))
			.withMessageContaining("a MapSet would lose one");
	}

	@Test
	void erlangsCalendarTuples() {
		assertThat(read("{2020,2,29}", LocalDate.class)).isEqualTo("2020-02-29");
		assertThat(read("{23,59,1}", LocalTime.class)).isEqualTo("23:59:01");
		assertThat(read("[{{2020,2,29},{23,59,1}}]", LocalDateTime[].class))
			.containsExactly(LocalDateTime.of(2020, 2, 29, 23, 59, 1));
	}

	private static String struct(String module, String fields) {
		return "#{'__struct__' => 'Elixir." + module + "', " + fields + "}";
	}

	@Test
	void whatIsNotValidIsRefused() {
		String day = "year => 2020, month => 1, day => 1, ";
		String iso = "calendar => 'Elixir.Calendar.ISO'";
		String noon = "hour => 12, minute => 0, second => 0, microsecond => {0,0}, ";
		assertRefuses("{2021,2,29}", LocalDate.class, "expected a valid date");
		assertRefuses("{2021,2,1.0}", LocalDate.class, "expected a valid date");
		assertRefuses("{24,0,0}", LocalTime.class, "expected a valid time of day");
		assertRefuses("{{2020,1,1},{0,0,0}}", Instant.class, "expected a time");
		assertRefuses(struct("Date", day + "calendar => 'Elixir.Hebrew'"), LocalDate.class, "expected a valid date");
		assertRefuses(struct("Time", "hour => 1, " + iso), LocalTime.class, "expected a valid time of day");
		assertRefuses(struct("NaiveDateTime", day + noon + iso), LocalDate.class, "expected a date");
		assertRefuses(struct("NaiveDateTime", day + noon + iso), Instant.class, "expected a time");
		assertRefuses(
				struct("DateTime", day + noon + "utc_offset => 0, std_offset => 0, time_zone => <<\"Mars\">>, " + iso),
				ZonedDateTime.class, "expected a valid time in a known zone");
		for (String decimal : List.of("sign => 1, coef => 'NaN', exp => 0", "sign => 1, coef => 1, exp => 1001",
				"sign => 0, coef => 1, exp => 0", "sign => 1, exp => 0, coef => " + "9".repeat(1001))) {
			assertRefuses(struct("Decimal", decimal), BigDecimal.class, "expected a decimal number");
		}
		assertRefuses(struct("MapSet", "map => 1"), Set.class, "expected a list");
		for (String uri : List.of("host => 1", "host => <<\"a b\">>", "host => <<\"a\">>, path => <<\"b\">>")) {
			assertRefuses(struct("URI", uri), URI.class, "expected a valid URI");
		}
		assertRefuses(struct("URI", "scheme => <<\"http\">>, host => <<\"x\">>, query => <<\"a=1|2\">>"), URI.class,
				"expected a valid URI, found <<\"http://x?a=1|2\">> (Illegal character in query)");
	}

	@Test
	void aStructOfAnotherKindIsNamed() {
		String naive = """
				#{microsecond => {0,0}, second => 0, calendar => 'Elixir.Calendar.ISO', month => 1,
				  '__struct__' => 'Elixir.NaiveDateTime', day => 1, year => 2020, minute => 0, hour => 12}""";
		String found = ", found #{'__struct__' => 'Elixir.NaiveDateTime',microsecond => {0,0}";
		assertRefuses(naive, Instant.class, "expected a time with its offset" + found);
		assertRefuses(naive, LocalDate.class, "expected a date" + found);
		assertRefuses(naive, LocalTime.class, "expected a time of day" + found);
		assertRefuses(naive, String.class, "expected a string" + found);
	}

	@ParameterizedTest
	@ValueSource(strings = { "[<<\"Z\">>, [$o, []], <<\"ë\"/utf8>>]", "[$Z, \"o\" | <<\"ë\"/utf8>>]",
			"[[\"Zo\" | <<195>>], 171]" })
	void iodataIsTextOrBytes(String iodata) {
		assertThat(read(iodata, String.class)).isEqualTo("Zoë");
		assertThat(read("[" + iodata + "]", new TypeReference<List<String>>() {
		})).containsExactly("Zoë");
		assertThat(read(iodata, byte[].class)).isEqualTo("Zoë".getBytes(StandardCharsets.UTF_8));
	}

	@Test
	void chardataIsText() {
		assertThat(read("[<<\"Zo\">>, 235]", String.class)).isEqualTo("Zoë");
		assertThat(read("[[8364], <<\"5\">>]", String.class)).isEqualTo("€5");
	}

	@ParameterizedTest
	@ValueSource(strings = { "97", "[97 | 98]", "[[a]]", "[[-1]]", "[[55296]]", "[{}]" })
	void otherListsAreNeither(String term) {
		assertRefuses(term, String.class, "expected a string");
		assertRefuses(term, byte[].class, "expected a binary");
	}

	enum Kind {

		NULL

	}

	@Test
	void theAtomNullIsNull() {
		assertThat(read("null", String.class)).isNull();
		assertThat(read("[null, <<\"null\">>]", String[].class)).containsExactly(null, "null");
		assertThat(read("#{null => null}", new TypeReference<Map<String, Integer>>() {
		})).isEqualTo(Collections.singletonMap("null", null));
		assertThat(read("null", Kind.class)).isEqualTo(Kind.NULL);
		assertThat(read("null", Term.class)).isEqualTo(erl("null"));
	}

	record Item(String itemName, int quantity) {
	}

	@BertRecord("item")
	record Positional(int quantity, String itemName, String note) {
	}

	@BertRecord("other")
	record Other(int quantity) {
	}

	@Test
	void aNativeRecordBindsByItsFields(@TempDir Path folder) throws IOException {
		Path source = Files.writeString(folder.resolve("shop.erl"), """
				-module(shop).
				-export([item/0]).
				-record #item{item_name, quantity}.
				item() -> #item{item_name = <<"Tea">>, quantity = 2}.
				""");
		byte[] bytes = Base64.getDecoder().decode(Peer.NEWEST_ERL.run("-noshell", "-eval", """
				[File] = init:get_plain_arguments(),
				{ok, shop, Code} = compile:file(File, [binary]),
				code:load_binary(shop, File, Code),
				io:put_chars(base64:encode(term_to_binary(shop:item()))), halt().""", "-extra", source.toString()));
		Term term = BertReader.create().read(bytes);
		assertThat(term).isInstanceOf(RecordTerm.class);
		for (Object expected : List.of(new Item("Tea", 2), new Positional(2, "Tea", null),
				new HashMap<>(Map.of("item_name", "Tea", "quantity", 2)))) {
			assertThat(ELIXIR.readValue(bytes, expected.getClass())).isEqualTo(expected);
			assertThat(new BertMapper().termToValue(term, expected.getClass())).isEqualTo(expected);
		}
		assertThat(ELIXIR.readValue(bytes, Object.class)).isEqualTo(term);
		assertThatExceptionOfType(BertBindingException.class).isThrownBy(() -> ELIXIR.readValue(bytes, Other.class))
			.withMessageStartingWith("expected a record other");
	}

}
