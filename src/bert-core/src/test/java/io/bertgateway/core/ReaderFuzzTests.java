package io.bertgateway.core;

import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

import com.code_intelligence.jazzer.junit.FuzzTest;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

import io.bertgateway.testing.ErlangTerms;

import static io.bertgateway.core.TestBytes.READER;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * Whatever the bytes, every way of reading gives the same term or a
 * {@link TermException}. Jazzer looks for exceptions when {@code JAZZER_FUZZ=1} is set;
 * every build replays the inputs in {@code ReaderFuzzTestsInputs}, where it leaves its
 * findings.
 */
class ReaderFuzzTests {

	private static final BertReader RULED = BertReader.builder()
		.atoms(AtomPolicy.only(Set.of("ok")).otherwise(AtomPolicy.asBinary()))
		.rule(TermKind.PID, TagRule.drop())
		.rule(TermKind.FUN, TagRule.raw())
		.rule(Tag.LARGE_TUPLE, TagRule.raw())
		.size(TermKind.MAP, 0, 9)
		.build();

	@FuzzTest(maxDuration = "10m")
	void bytesAreReadOrRefused(byte[] input) {
		check(input);
	}

	@Test
	void damagedTermsAreReadOrRefused() {
		Random random = new Random(3);
		for (ErlangTerms.Sample sample : TestBytes.samples().subList(100, 10_000)) {
			byte[] input = sample.forms().get(random.nextInt(4)).clone();
			input[random
				.nextInt(input.length)] = (byte) (random.nextBoolean() ? 97 + random.nextInt(24) : random.nextInt(256));
			check(input);
		}
	}

	static void check(byte[] input) {
		Term term = orNull(() -> READER.read(input));
		assertThat(orNull(() -> incrementally(input))).isEqualTo(term);
		assertThat(orNull(() -> only(READER.cursor(input), TermCursor::term))).isEqualTo(term);
		assertThat(orNull(() -> only(READER.cursor(TestBytes.trickle(input, 3)), TestBytes::assemble))).isEqualTo(term);
		assertThat(orNull(() -> only(RULED.cursor(input), TermCursor::term)))
			.isEqualTo(orNull(() -> RULED.read(input)));
		if (term != null) {
			assertThat(READER.read(BertWriter.of(Dialect.ERLANG).write(term))).isEqualTo(term).hasSameHashCodeAs(term);
			assertThat(term.toString(40)).hasSizeLessThanOrEqualTo(40);
		}
	}

	private static @Nullable Term incrementally(byte[] input) {
		IncrementalReader reader = READER.incremental();
		for (int i = 0; i < input.length; i++) {
			reader.feed(input, i, 1);
			Term term = reader.poll();
			if (term != null) {
				return (i == input.length - 1) ? term : null;
			}
		}
		return null;
	}

	private static @Nullable Term only(TermCursor cursor, Function<TermCursor, Term> reading) {
		try (cursor) {
			Term term = (cursor.next() != null) ? reading.apply(cursor) : null;
			return cursor.hasNextMessage() ? null : term;
		}
	}

	private static @Nullable Term orNull(Supplier<@Nullable Term> reading) {
		try {
			return reading.get();
		}
		catch (TermException ex) {
			return null;
		}
	}

}
