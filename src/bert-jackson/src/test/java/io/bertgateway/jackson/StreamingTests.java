package io.bertgateway.jackson;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.core.exc.StreamWriteException;
import tools.jackson.databind.MappingIterator;
import tools.jackson.databind.SequenceWriter;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.IncompleteTermException;
import io.bertgateway.core.LimitExceededException;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;

import static io.bertgateway.jackson.Bindings.MAPPER;
import static io.bertgateway.jackson.Bindings.bytesOf;
import static io.bertgateway.testing.Erlang.bytes;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class StreamingTests {

	private static Term generate(Consumer<JsonGenerator> writing) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		try (JsonGenerator generator = MAPPER.createGenerator(out)) {
			writing.accept(generator);
			generator.flush();
		}
		return BertReader.create().read(out.toByteArray());
	}

	@Test
	void theParserGivesTokensWithPaths() {
		List<String> seen = new ArrayList<>();
		try (JsonParser parser = MAPPER.createParser(bytesOf("#{a => {1, 2.5, b, <<255>>}}"))) {
			while (parser.nextToken() != null) {
				seen.add(parser.streamReadContext().pathAsPointer() + " " + parser.getString());
			}
		}
		assertThat(seen).containsExactly(" {", "/a a", "/a [", "/a/0 1", "/a/1 2.5", "/a/2 b", "/a/3 null", "/a ]",
				" }");
	}

	@Test
	void theParserGivesValuesInEveryShape() {
		try (JsonParser parser = MAPPER.createParser(bytesOf("[7, <<\"ab\">>]"))) {
			parser.nextToken();
			parser.nextToken();
			assertThat(List.of(parser.getIntValue(), parser.getLongValue(), parser.getFloatValue(),
					parser.getDoubleValue(), parser.getDecimalValue(), parser.getBigIntegerValue()))
				.containsExactly(7, 7L, 7f, 7.0, new BigDecimal(7), BigInteger.valueOf(7));
			assertThat(parser.currentTokenLocation().getByteOffset()).isEqualTo(6);
			parser.nextToken();
			assertThat(new String(parser.getStringCharacters(), parser.getStringOffset(), parser.getStringLength()))
				.isEqualTo("ab");
			assertThat(parser.getBinaryValue()).containsExactly('a', 'b');
			assertThatExceptionOfType(BertBindingException.class).isThrownBy(parser::getDoubleValue);
			assertThatExceptionOfType(BertBindingException.class).isThrownBy(parser::getDecimalValue);
		}
	}

	@Test
	void theGeneratorTakesValuesInEveryShape() {
		assertThat(generate((out) -> {
			out.writeStartArray()
				.writeNumber("12")
				.writeNumber("1.5")
				.writeNumber((String) null)
				.writeRawUTF8String(new byte[] { 'a' }, 0, 1);
			out.writeBinary(new ByteArrayInputStream(new byte[] { 1, 2 }), -1);
			out.writePOJO(Instant.EPOCH)
				.writeStartObject()
				.writePropertyId(1)
				.writeString((String) null)
				.writeName("b")
				.writePOJO(List.of())
				.writeEndObject()
				.writeEndArray();
		})).isEqualTo(erl("[12, <<\"1.5\">>, nil, <<\"a\">>, <<1,2>>, {bert,time,0,0,0}, #{1 => nil, b => []}]"));
	}

	@Test
	void theGeneratorRefusesTokensOutOfPlace() {
		List<Consumer<JsonGenerator>> mistakes = List.of((out) -> out.writeName("a"),
				(out) -> out.writeStartObject().writeNumber(1),
				(out) -> out.writeStartObject().writeName("a").writeEndObject(), JsonGenerator::writeEndArray,
				(out) -> out.writeBinary(InputStream.nullInputStream(), 1));
		mistakes.forEach(
				(mistake) -> assertThatExceptionOfType(StreamWriteException.class).isThrownBy(() -> generate(mistake)));
		assertThatExceptionOfType(RuntimeException.class).isThrownBy(() -> generate((out) -> out.writeRaw('a')))
			.withMessageContaining("no raw text");
	}

	@Test
	void termsFollowOneAnotherInAFile(@TempDir Path folder) {
		Path file = folder.resolve("days.bert");
		try (SequenceWriter writer = MAPPER.writer().writeValues(file)) {
			writer.write(DayOfWeek.MONDAY).write(DayOfWeek.FRIDAY);
		}
		try (MappingIterator<DayOfWeek> days = MAPPER.readerFor(DayOfWeek.class).readValues(file)) {
			assertThat(days.readAll()).containsExactly(DayOfWeek.MONDAY, DayOfWeek.FRIDAY);
		}
		assertThatExceptionOfType(JacksonException.class).isThrownBy(() -> MAPPER.readValue(file, DayOfWeek.class))
			.withMessageContaining("Trailing");
	}

	@Test
	void elementsAreReadBeforeTheListEnds() {
		byte[] cut = Arrays.copyOf(bytesOf("[monday, friday]"), 16);
		try (MappingIterator<DayOfWeek> days = MAPPER.readerFor(DayOfWeek.class)
			.readValues(new ByteArrayInputStream(cut))) {
			assertThat(days.nextValue()).isEqualTo(DayOfWeek.MONDAY);
			assertThatExceptionOfType(StreamReadException.class).isThrownBy(days::nextValue)
				.withCauseInstanceOf(IncompleteTermException.class);
		}
	}

	@ParameterizedTest
	@ValueSource(ints = { 2, 32, 33, 100 })
	void aRepeatedKeyIsMalformed(int size) {
		ByteArrayOutputStream map = new ByteArrayOutputStream();
		map.writeBytes(bytes(131, 116, 0, 0, 0, size));
		IntStream.range(0, size).forEach((key) -> map.writeBytes(bytes(97, key % (size - 1), 106)));
		assertThatExceptionOfType(StreamReadException.class).isThrownBy(() -> MAPPER.readTree(map.toByteArray()))
			.withMessageContaining("the key 0 twice");
	}

	@Test
	void limitsHoldBothWays() {
		BertMapper mapper = BertMapper.builder()
			.limits(Limits.builder().maxDepth(2).maxMessageSize(100).build())
			.build();
		assertThat(mapper.rebuild().build().limits().maxDepth()).isEqualTo(2);
		for (String term : List.of("[[[a]]]", "<<\"" + "a".repeat(100) + "\">>")) {
			assertThatExceptionOfType(StreamConstraintsException.class)
				.isThrownBy(() -> mapper.readValue(bytesOf(term), Object.class))
				.withCauseInstanceOf(LimitExceededException.class);
			assertThatExceptionOfType(StreamConstraintsException.class)
				.isThrownBy(() -> mapper.writeValueAsBytes(MAPPER.termToValue(erl(term), Object.class)));
		}
	}

	@Test
	void aFailingStreamIsAnIoError() {
		assertThatExceptionOfType(JacksonIOException.class)
			.isThrownBy(() -> MAPPER.readValue(new PipedInputStream(), Object.class));
		assertThatExceptionOfType(JacksonIOException.class)
			.isThrownBy(() -> MAPPER.writeValue(new PipedOutputStream(), 1));
	}

	@Test
	void limitsHoldForWhatIsSkipped() {
		BertMapper mapper = BertMapper.builder().limits(Limits.builder().maxDepth(2).build()).build();
		assertThatExceptionOfType(StreamConstraintsException.class)
			.isThrownBy(() -> mapper.readValue(bytesOf("#{other => [[a]]}"), ClassBindingTests.Name.class));
	}

}
