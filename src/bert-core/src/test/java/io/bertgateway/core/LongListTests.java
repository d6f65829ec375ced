package io.bertgateway.core;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.testing.Erlang.bytes;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * A long list is read in pages, and must be the same list as one that was built whole.
 */
class LongListTests {

	private static byte[] listOf(int length, byte[] tail) {
		ByteBuffer bytes = ByteBuffer.allocate(6 + 5 * length + tail.length).put(bytes(131, 108)).putInt(length);
		IntStream.range(0, length).forEach((n) -> bytes.put((byte) 98).putInt(characterAt(n)));
		return bytes.put(tail).array();
	}

	private static int characterAt(int index) {
		return 0x10000 + index;
	}

	private static List<IntegerTerm> elements(int length) {
		return IntStream.range(0, length).mapToObj((n) -> integer(characterAt(n))).toList();
	}

	@ParameterizedTest
	@ValueSource(ints = { 65_536, 65_537, 131_072, 131_073, 200_000 })
	void isTheSameListInEveryWay(int length) {
		byte[] bytes = listOf(length, bytes(106));
		ListTerm read = BertReader.create().read(bytes).asList();
		ListTerm built = list(elements(length));
		assertThat(read.equals(built) && built.equals(read) && read.compareTo(built) == 0
				&& read.hashCode() == built.hashCode())
			.isTrue();
		assertThat(read.text().equals(built.text())).isTrue();
		assertThat(Dialect.BERT.convert(read, Dialect.ERLANG).equals(built)).isTrue();
		assertThat(Arrays.mismatch(BertWriter.of(Dialect.ERLANG).write(read), bytes)).isEqualTo(-1);
		assertThatExceptionOfType(IndexOutOfBoundsException.class).isThrownBy(() -> read.get(length));
	}

	@Test
	void takesAnyTail() {
		assertThat(
				BertReader.create().read(listOf(70_000, bytes(97, 1))).equals(Term.cons(elements(70_000), integer(1))))
			.isTrue();
		ListTerm joined = BertReader.create().read(listOf(70_000, bytes(108, 0, 0, 0, 1, 106, 106))).asList();
		assertThat(joined.size()).isEqualTo(70_001);
		assertThat(joined.isText()).isFalse();
	}

	@Test
	void writesManyContainersAsItWritesFew() {
		byte[] element = bytes(104, 2, 109, 0, 0, 0, 1, 7, 116, 0, 0, 0, 0);
		ByteBuffer bytes = ByteBuffer.allocate(7 + 10_001 * element.length).put(bytes(131, 108)).putInt(10_001);
		IntStream.range(0, 10_001).forEach((n) -> bytes.put(element));
		Term many = list(Collections.nCopies(10_001, erl("{<<7>>, #{}}")));
		assertThat(Arrays.mismatch(BertWriter.of(Dialect.ERLANG).write(many), bytes.put((byte) 106).array()))
			.isEqualTo(-1);
	}

}
