package io.bertgateway.core;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.testing.ErlangTerms.Sample;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.TestBytes.READER;
import static io.bertgateway.core.TestBytes.bytes;
import static io.bertgateway.core.TestBytes.u32;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

class TermOutputTests {

	private static final BertWriter ERLANG = BertWriter.of(Dialect.ERLANG);

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void writesErlangsOwnBytes(boolean sized) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		try (TermOutput output = ERLANG.output(out)) {
			for (Sample sample : TestBytes.samples()) {
				write(READER.read(sample.bytes()), output, sized);
				assertThat(out.toByteArray()).as("%s", sample.text()).isEqualTo(sample.bytes());
				out.reset();
			}
		}
	}

	static Stream<BertWriter> writers() {
		return Stream.concat(Dialect.builtIn().stream().map(BertWriter::of),
				Stream.of(BertWriter.of(Dialect.ERLANG.toBuilder().sortedKeys(true).build()),
						ERLANG.toBuilder().compression(1).build()));
	}

	@ParameterizedTest
	@MethodSource("writers")
	void agreesWithTheWriter(BertWriter writer) {
		List<Term> terms = TestBytes.samples()
			.stream()
			.limit(2000)
			.filter((sample) -> !sample.text().matches("(?s).*(fun |#Fun).*"))
			.map((sample) -> READER.read(sample.bytes()))
			.toList();
		for (boolean sized : new boolean[] { true, false }) {
			ByteArrayOutputStream out = new ByteArrayOutputStream();
			try (TermOutput streaming = writer.output(out); TermOutput inMemory = writer.output()) {
				write(list(terms), streaming, sized);
				write(list(terms), inMemory, sized);
				assertThat(inMemory.toByteArray()).isEqualTo(writer.write(list(terms))).isEqualTo(out.toByteArray());
			}
		}
	}

	@Test
	void sortsTheKeysOfADict() {
		TermOutput output = BertWriter.of(Dialect.BERT.toBuilder().sortedKeys(true).build()).output();
		output.startMap().atom("b").integer(1).atom("a").binary("x").end();
		assertThat(READER.read(output.toByteArray())).hasToString("{bert,dict,[{a,<<\"x\">>},{b,1}]}");
	}

	@Test
	void sendsSizedContainersBeforeTheyEnd() {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		TermOutput output = ERLANG.output(out).startTuple(2);
		output.binary(new ByteArrayInputStream(new byte[1_000_000]), 1_000_000).startList(100_000);
		assertThat(out.size()).isGreaterThan(950_000);
		IntStream.range(0, 100_000).forEach((i) -> output.integer(1));
		assertThat(out.size()).isGreaterThan(1_150_000);
		assertThat(output.depth()).isEqualTo(2);
		output.end().end();
		assertThat(out.toByteArray()).isEqualTo(bytes(131, 104, 2, 109, u32(1_000_000), new byte[1_000_000], 108,
				u32(100_000), TestBytes.repeat(100_000, 97, 1), 106));
	}

	@ParameterizedTest
	@ValueSource(strings = { "", "plain", "é", "ab€", "a\uD83D\uDE00",
			"a text that is longer than the ones before it, and that ends in é" })
	void writesTextAsUtf8(String text) {
		byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
		assertThat(ERLANG.output().binary(text).toByteArray()).isEqualTo(bytes(131, 109, u32(utf8.length), utf8));
		assertThat(BertWriter.of(Dialect.BERT_V2).output().binary(text).toByteArray())
			.isEqualTo(bytes(132, 113, u32(utf8.length), utf8));
	}

	@Test
	void refusesWhatWouldNotBeATerm() {
		List<Consumer<TermOutput>> mistakes = List.of(TermOutput::end, TermOutput::toByteArray,
				(out) -> out.startTuple(1).end(), (out) -> out.startTuple(0).integer(1),
				(out) -> out.startMap().integer(1).end(), (out) -> out.startList().tail(),
				(out) -> out.startList().integer(1).tail().end(), (out) -> out.integer(1).integer(2),
				(out) -> out.startList().toByteArray());
		assertThat(mistakes).allSatisfy(
				(mistake) -> assertThatIllegalStateException().isThrownBy(() -> mistake.accept(ERLANG.output())));
		assertThatIllegalArgumentException().isThrownBy(() -> ERLANG.output().startList(-1));
		assertThatIllegalArgumentException().isThrownBy(() -> ERLANG.output().floating(Double.NaN));
		assertThatExceptionOfType(UncheckedIOException.class)
			.isThrownBy(() -> ERLANG.output().binary(InputStream.nullInputStream(), 1));
		assertThatExceptionOfType(TermException.class)
			.isThrownBy(() -> BertWriter.of(Dialect.BERT_V2).output().term(new ExportTerm(atom("m"), atom("f"), 0)));
	}

	@Test
	void keepsToTheLimits() {
		BertWriter writer = ERLANG.toBuilder()
			.limits(Limits.builder().maxDepth(1).maxMessageSize(100_000).build())
			.build();
		assertThatExceptionOfType(LimitExceededException.class)
			.isThrownBy(() -> writer.output().startList().startList().integer(1))
			.withMessageContaining("max-depth");
		assertThatExceptionOfType(LimitExceededException.class)
			.isThrownBy(() -> writer.output(OutputStream.nullOutputStream())
				.binary(new ByteArrayInputStream(new byte[100_000]), 100_000))
			.withMessageContaining("max-message-size");
	}

	private static void write(Term term, TermOutput out, boolean sized) {
		if (term instanceof TupleTerm tuple) {
			writeAll(tuple.elements(), sized ? out.startTuple(tuple.size()) : out.startTuple(), sized).end();
		}
		else if (term instanceof ListTerm list) {
			writeAll(list.elements(), sized ? out.startList(list.size()) : out.startList(), sized).end();
		}
		else if (term instanceof ImproperListTerm list) {
			writeAll(list.elements(), sized ? out.startList(list.elements().size()) : out.startList(), sized).tail()
				.term(list.tail())
				.end();
		}
		else if (term instanceof MapTerm map) {
			writeAll(List.of(map.entries), sized ? out.startMap(map.size()) : out.startMap(), sized).end();
		}
		else if (term instanceof IntegerTerm integer && integer.fitsLong()) {
			out.integer(integer.longValue());
		}
		else if (term instanceof FloatTerm number) {
			out.floating(number.value());
		}
		else if (term instanceof BinaryTerm binary) {
			out.binary(binary.toByteArray(), 0, binary.size());
		}
		else {
			out.term(term);
		}
	}

	private static TermOutput writeAll(List<Term> terms, TermOutput out, boolean sized) {
		terms.forEach((term) -> write(term, out, sized));
		return out;
	}

}
