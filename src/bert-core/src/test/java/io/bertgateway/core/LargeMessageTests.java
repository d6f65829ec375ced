package io.bertgateway.core;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.Term.tuple;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class LargeMessageTests {

	private static Term content(int size) {
		byte[] bytes = new byte[size];
		new Random(size).nextBytes(bytes);
		return binary(bytes);
	}

	@ParameterizedTest
	@ValueSource(ints = { 16_383, 16_384, 3_000_000, 5_000_000, 3_000_001 })
	void anArrayGetsWhatAStreamGets(int size) throws IOException {
		Term term = tuple(atom("a"), content(size), list(content(20_000), integer(1)), content(size));
		BertWriter writer = BertWriter.of(Dialect.ERLANG);
		ByteArrayOutputStream stream = new ByteArrayOutputStream();
		writer.write(term, stream);
		assertThat(Arrays.mismatch(writer.write(term), stream.toByteArray())).isEqualTo(-1);
		assertThat(BertReader.create().read(stream.toByteArray()).equals(term)).isTrue();
	}

	@Test
	void largeBinariesCountTowardsTheLimit() {
		BertWriter writer = BertWriter.builder().limits(Limits.builder().maxMessageSize(20_010).build()).build();
		assertThat(writer.write(tuple(content(20_000), integer(1)))).hasSize(20_010);
		assertThatExceptionOfType(LimitExceededException.class)
			.isThrownBy(() -> writer.write(tuple(content(20_000), integer(256))));
	}

}
