package io.bertgateway.jackson;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.UUID;
import java.util.regex.Pattern;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonProperty;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.MapperFeature;

import static io.bertgateway.jackson.Bindings.assertBinds;
import static io.bertgateway.jackson.Bindings.assertRefuses;
import static io.bertgateway.jackson.Bindings.assertWrites;
import static io.bertgateway.jackson.Bindings.read;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class ScalarBindingTests {

	@Test
	void numbers() {
		assertBinds((byte) -128, "-128");
		assertBinds((short) 300, "300");
		assertBinds(Integer.MIN_VALUE, "-2147483648");
		assertBinds(Long.MAX_VALUE, "9223372036854775807");
		assertBinds(BigInteger.TWO.pow(64), "18446744073709551616");
		assertBinds(2.5, "2.5");
		assertBinds(0.1f, "0.1");
		assertBinds(new BigDecimal("1.10"), "<<\"1.10\">>");
		assertThat(read("3", double.class)).isEqualTo(3.0);
		assertThat(read("[1, 2.5, \"1e3\"]", BigDecimal[].class)).extracting(BigDecimal::doubleValue)
			.containsExactly(1.0, 2.5, 1000.0);
		assertThat(read("[1, 4294967296, 18446744073709551616, 1.0]", Number[].class)).containsExactly(1, 1L << 32,
				BigInteger.TWO.pow(64), 1.0);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			128 | byte | expected an integer from -128 to 127, found 128
			32768 | short | expected an integer from -32768 to 32767
			2147483648 | int | expected an integer from -2147483648 to 2147483647
			9223372036854775808 | long | expected an integer from
			1.0 | long | expected an integer, found 1.0
			<<"1">> | int | expected an integer, found <<"1">>
			nil | int | expected an integer, found nil
			{bert,nil} | boolean | expected a boolean, found {bert,nil}
			1 | boolean | expected a boolean, found 1
			9007199254740993 | double | expected a number that a 64-bit float can hold
			0.123456789012 | float | expected a number that a 32-bit float can hold
			a | float | expected a number, found a
			1 | java.lang.String | expected a string, found 1
			<<255>> | java.lang.String | expected a string in UTF-8
			[1,-1] | java.lang.String | expected a string
			<<"ab">> | char | expected a character
			[256] | byte[] | expected a binary
			a | byte[] | expected a binary
			[1,2.0] | int[] | expected an integer at [1], found 2.0
			<<"1e999999">> | java.math.BigDecimal | expected a decimal number of up to 1000 digits
			<<"1-1-1-1-1">> | java.util.UUID | expected a UUID
			{bert,time,0,0,1} | java.util.Date | expected a time
			{bert,time,99999999999999999,0,0} | java.time.Instant | expected a time
			1700000000 | java.time.Instant | expected a time
			<<"31.12.2020">> | java.time.LocalDate | expected a date in ISO 8601
			{bert,regex,<<"(">>,[]} | java.util.regex.Pattern | expected a valid regex
			{bert,regex,<<"a">>,[ungreedy]} | java.util.regex.Pattern | expected a valid regex
			<<"a">> | java.util.regex.Pattern | expected a regex
			{1} | java.net.URI | expected a valid URI
			funday | java.time.DayOfWeek | expected one of [monday,
			1 | java.time.DayOfWeek | expected one of [monday,
			1 | io.bertgateway.core.AtomTerm | expected an atom, found 1
			""")
	void refusesWhatDoesNotFit(String term, Class<?> type, String message) {
		assertRefuses(term, type, message);
	}

	@ParameterizedTest
	@ValueSource(strings = { "<<\"né\"/utf8>>", "'né'", "[110,233]", "{bert,string,'ISO-8859-1',<<110,233>>}" })
	void readsEveryFormOfText(String term) {
		assertThat(read(term, String.class)).isEqualTo("né");
	}

	@Test
	void textAndBytes() {
		assertBinds("🚀", "<<240,159,154,128>>");
		assertBinds('a', "<<\"a\">>");
		assertBinds(new char[] { 'a', 'b' }, "<<\"ab\">>");
		assertBinds(new byte[] { 0, -1 }, "<<0,255>>");
		assertWrites(ByteBuffer.wrap(new byte[] { 1 }), "<<1>>");
		assertThat(read("<<1>>", ByteBuffer.class).get(0)).isEqualTo((byte) 1);
		assertThat(read("[1,2]", byte[].class)).containsExactly(1, 2);
		assertThat(read("97", char.class)).isEqualTo('a');
		assertThat(read("true", String.class)).isEqualTo("true");
		assertBinds(URI.create("urn:a"), "<<\"urn:a\">>");
		assertThat(read("\"urn:a\"", URI.class)).hasToString("urn:a");
		assertBinds(new UUID(0, 1), "<<\"00000000-0000-0000-0000-000000000001\">>");
		assertThat(read("<<0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1>>", UUID.class)).isEqualTo(new UUID(0, 1));
	}

	@Test
	void nullAndBooleansOfEveryDialect() {
		assertThat(read("[nil, undefined, {bert,nil}, true, {bert,true}, false, {bert,false}]", Boolean[].class))
			.containsExactly(null, null, null, true, true, false, false);
		assertThat(read("undefined", String.class)).isNull();
	}

	@Test
	@SuppressWarnings("JavaUtilDate")
	void times() {
		assertBinds(Instant.ofEpochSecond(1255295581, 446228000), "{bert,time,1255,295581,446228}");
		assertBinds(new Date(1500), "{bert,time,0,1,500000}");
		assertBinds(LocalDate.of(2020, 2, 29), "<<\"2020-02-29\">>");
		assertBinds(LocalDateTime.of(2020, 2, 29, 1, 2, 3), "<<\"2020-02-29T01:02:03\">>");
		assertBinds(Duration.ofMinutes(90), "<<\"PT1H30M\">>");
		assertBinds(OffsetDateTime.parse("2020-01-01T00:00:01+02:00"), "<<\"2020-01-01T00:00:01+02:00\">>");
		assertBinds(ZonedDateTime.parse("2020-01-01T00:00:01+01:00[Europe/Prague]"),
				"<<\"2020-01-01T00:00:01+01:00[Europe/Prague]\">>");
		assertBinds(ZoneOffset.ofHours(2), "<<\"+02:00\">>");
		assertThat(read("{bert,time,0,1,0}", OffsetDateTime.class)).hasToString("1970-01-01T00:00:01Z");
		assertThat(read("{bert,time,0,1,0}", ZonedDateTime.class)).hasToString("1970-01-01T00:00:01Z");
		assertThat(read("<<\"1970-01-01T00:00:01Z\">>", Instant.class)).isEqualTo(Instant.ofEpochSecond(1));
	}

	record Formatted(@JsonFormat(pattern = "dd.MM.yyyy") LocalDate day,
			@JsonFormat(shape = JsonFormat.Shape.STRING) Instant at,
			@JsonFormat(shape = JsonFormat.Shape.STRING) long id) {
	}

	@Test
	void aFormatWins() {
		assertBinds(new Formatted(LocalDate.of(2020, 12, 31), Instant.EPOCH, 7),
				"#{day => <<\"31.12.2020\">>, at => <<\"1970-01-01T00:00:00Z\">>, id => <<\"7\">>}");
	}

	@Test
	void coercionCanBeAllowed() {
		BertMapper lenient = BertMapper.builder()
			.enable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
			.enable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
			.build();
		assertThat(Bindings.<int[]>read(lenient, "[<<\"1\">>, 2.5]", lenient.constructType(int[].class)))
			.containsExactly(1, 2);
	}

	@ParameterizedTest
	@ValueSource(strings = { "[caseless]", "{caseless}", "{[caseless]}" })
	void regexes(String options) {
		Pattern pattern = read("{bert,regex,<<\"^a\">>," + options + "}", Pattern.class);
		assertThat(pattern.matcher("A").matches()).isTrue();
		assertWrites(pattern, "{bert,regex,<<\"^a\">>,[caseless]}");
	}

	@Test
	void aRegexIsCompiledOnlyForAPattern() {
		assertThat(read("{bert,regex,<<\"(\">>,[]}", Object.class)).isEqualTo(erl("{bert,regex,<<\"(\">>,[]}"));
	}

	enum State {

		IN_STOCK, UNDEFINED, TRUE, @JsonProperty("Gone")
		SOLD_OUT

	}

	@Test
	void enums() {
		assertBinds(State.values(), "[in_stock, undefined, true, 'Gone']");
		assertThat(read("[<<\"in_stock\">>, \"in_stock\", nil]", State[].class)).containsExactly(State.IN_STOCK,
				State.IN_STOCK, null);
	}

	@Test
	void erlangHasNoInfinity() {
		assertThatExceptionOfType(JacksonException.class).isThrownBy(() -> Bindings.MAPPER.valueToTerm(Double.NaN))
			.withMessageContaining("no float for NaN");
	}

}
