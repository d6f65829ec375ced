package io.bertgateway.jackson;

import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;

import com.code_intelligence.jazzer.junit.FuzzTest;
import tools.jackson.core.JacksonException;
import tools.jackson.core.exc.InputCoercionException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.databind.exc.MismatchedInputException;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;

import static org.assertj.core.api.Assertions.assertThat;

/** Replays the inputs kept in the resources; with JAZZER_FUZZ=1 it looks for new ones. */
class BindingFuzzTests {

	private static final Limits LIMITS = Limits.builder()
		.maxMessageSize(1 << 16)
		.maxDepth(64)
		.maxIntegerSize(512)
		.build();

	private static final List<BertMapper> MAPPERS = Stream.of(Dialect.ERLANG, Dialect.BERTGATE)
		.map((dialect) -> BertMapper.builder().dialect(dialect).limits(LIMITS).build())
		.toList();

	@SuppressWarnings("ArrayRecordComponent") // Compared as terms.
	record Target(String text, Long number, Float ratio, BigDecimal price, byte[] data, Instant at, DayOfWeek day,
			UUID id, int[] counts, Set<List<Integer>> sets, Map<Object, Target> more, Optional<Term> term,
			ClassBindingTests.Order order, ClassBindingTests.Shape shape, ClassBindingTests.Card card) {
	}

	@FuzzTest(maxDuration = "10m")
	void bytesAndTermsBindAlikeOrAreRefused(byte[] input) {
		Term term = termOf(input);
		for (BertMapper mapper : MAPPERS) {
			bind(() -> mapper.readTree(input));
			for (Class<?> type : List.of(Target.class, Object.class, Term.class)) {
				Optional<Term> streamed = bind(() -> mapper.readValue(input, type));
				if (term != null) {
					assertThat(streamed).isEqualTo(bind(() -> mapper.termToValue(term, type)));
				}
			}
		}
	}

	private static Term termOf(byte[] input) {
		try {
			return BertReader.builder().limits(LIMITS).build().read(input);
		}
		catch (TermException ex) {
			return null;
		}
	}

	private static Optional<Term> bind(Supplier<Object> reading) {
		Object value;
		try {
			value = reading.get();
		}
		catch (BertBindingException ex) {
			// Anything else would be a slip of ours that Jackson has wrapped.
			assertThat(ex.getCause()).satisfiesAnyOf((cause) -> assertThat(cause).isNull(), (cause) -> assertThat(cause)
				.isInstanceOfAny(MismatchedInputException.class, InputCoercionException.class));
			assertThat(ex.getMessage()).hasSizeLessThan(1000).doesNotContain("\n");
			return Optional.empty();
		}
		catch (StreamReadException | StreamConstraintsException | MismatchedInputException ex) {
			return Optional.empty();
		}
		try {
			return Optional.of(Bindings.MAPPER.valueToTerm(value));
		}
		catch (JacksonException ex) {
			// Keys that differ in Java, such as two arrays, may be one term.
			assertThat(ex).hasMessageContaining("twice");
			return Optional.empty();
		}
	}

}
