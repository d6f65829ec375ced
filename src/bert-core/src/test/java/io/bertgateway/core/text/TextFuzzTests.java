package io.bertgateway.core.text;

import com.code_intelligence.jazzer.junit.FuzzTest;

import io.bertgateway.core.Limits;
import io.bertgateway.core.Term;
import io.bertgateway.core.path.TermPath;
import io.bertgateway.core.schema.TermSchema;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

/** Replays the inputs kept in the resources; with JAZZER_FUZZ=1 it looks for new ones. */
class TextFuzzTests {

	private static final TermParser PARSER = TermParser
		.withLimits(Limits.builder().maxMessageSize(1 << 16).maxDepth(64).maxIntegerSize(512).build());

	private static final Term SAMPLE = erl("#{a => [1, 2.0, \"x\"], b => {c, <<1>>, [{d, [e | f]}]}}");

	@FuzzTest(maxDuration = "10m")
	void textIsReadOrRefused(byte[] input) {
		readOrRefuse(() -> PARSER.parseAll(TextDecoder.decode(input)).forEach(TextFuzzTests::assertReadsBack));
		readOrRefuse(() -> TermPath.parse(TextDecoder.decode(input)).select(SAMPLE));
		readOrRefuse(() -> TermSchema.parse(TextDecoder.decode(input))
			.validate(SAMPLE)
			.ifPresent((violation) -> assertThat(violation.toString()).startsWith("expected ")));
	}

	private static void assertReadsBack(Term term) {
		String text = term.toString();
		// Pids and their like print a name that is no literal, and a record loses its
		// flags.
		if (!text.replace("#{", "").contains("#")) {
			assertThatNoException().isThrownBy(() -> assertThat(erl(text)).isEqualTo(term));
		}
	}

	private static void readOrRefuse(Runnable reading) {
		try {
			reading.run();
		}
		catch (TermSyntaxException ex) {
			assertThat(ex.line()).isPositive();
			assertThat(ex.column()).isPositive();
		}
	}

}
