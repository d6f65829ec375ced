package io.bertgateway.core;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import io.bertgateway.testing.ErlangTerms.Sample;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.core.TestBytes.READER;
import static io.bertgateway.core.TestBytes.bytes;
import static io.bertgateway.core.TestBytes.u32;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNoException;

class TermCursorTests {

	private static List<byte[]> messages() {
		return TestBytes.samples().stream().limit(3000).flatMap((sample) -> sample.forms().stream()).toList();
	}

	private static TermCursor cursor(BertReader reader, byte[] bytes, int step) {
		return (step == 0) ? reader.cursor(bytes) : reader.cursor(TestBytes.trickle(bytes, step));
	}

	@ParameterizedTest
	@ValueSource(ints = { 0, 1, 7, 100_000 })
	void tokensBuildingAndSkippingAgreeOnErlangsTerms(int step) {
		List<byte[]> messages = messages();
		byte[] all = bytes(messages.toArray());
		try (TermCursor tokens = cursor(READER, all, step);
				TermCursor building = cursor(READER, all, step);
				TermCursor skipping = cursor(READER, all, step)) {
			long offset = 0;
			for (byte[] message : messages) {
				Term expected = READER.read(message);
				tokens.next();
				assertThat(tokens.isCompressed()).isEqualTo(message[1] == 80);
				assertThat(TestBytes.assemble(tokens)).isEqualTo(expected);
				building.next();
				assertThat(building.term()).isEqualTo(expected);
				skipping.next();
				assertThat(skipping.offset()).isEqualTo(offset + 1);
				skipping.skip();
				offset += message.length;
			}
			assertThat(List.of(tokens, building, skipping)).allMatch((cursor) -> cursor.next() == null);
		}
	}

	@Test
	void tellsTagsOffsetsDepthsAndSizes() {
		TermCursor cursor = READER.cursor(bytes(131, 104, 2, 107, 0, 1, 9, 108, u32(1), 106, 97, 5));
		List<String> seen = new ArrayList<>();
		while (cursor.next() != null) {
			TermToken token = Objects.requireNonNull(cursor.token());
			seen.add(token.isEnd() ? token.name() : token + " " + cursor.tag() + "@" + cursor.offset() + " depth "
					+ cursor.depth() + " size " + cursor.size());
		}
		assertThat(seen).containsExactly("START_TUPLE 104@1 depth 1 size 2", "START_LIST 107@3 depth 2 size 1",
				"INTEGER 107@6 depth 2 size 0", "END_LIST", "START_LIST 108@7 depth 2 size 1",
				"START_LIST 106@12 depth 3 size 0", "END_LIST", "LIST_TAIL 97@13 depth 2 size 0",
				"INTEGER 97@13 depth 2 size 0", "END_LIST", "END_TUPLE");
	}

	@Test
	void givesScalarsWithoutTerms() {
		TermCursor cursor = READER.cursor(bytes(131, 104, 5, 98, u32(-7), 110, 8, 1, new byte[7], 128, 70, 63, 248,
				new byte[6], 115, 2, "ok", 109, u32(2), 195, 169));
		cursor.next();
		cursor.next();
		assertThat(cursor.longValue()).isEqualTo(-7);
		cursor.next();
		assertThat(cursor.fitsLong()).isTrue();
		assertThat(cursor.longValue()).isEqualTo(Long.MIN_VALUE);
		cursor.next();
		assertThat(cursor.doubleValue()).isEqualTo(1.5);
		assertThatIllegalStateException().isThrownBy(cursor::atom)
			.withMessage("The cursor is on FLOAT, not on an atom");
		cursor.next();
		assertThat(cursor.atom()).isEqualTo(atom("ok"));
		assertThatIllegalStateException().isThrownBy(cursor::hasNextMessage);
		cursor.next();
		assertThat(cursor.text()).isEqualTo("é");
		assertThat(cursor.next()).isEqualTo(TermToken.END_TUPLE);
		assertThatIllegalStateException().isThrownBy(cursor::term);
		assertThat(cursor.hasNextMessage()).isFalse();
	}

	@ParameterizedTest
	@ValueSource(ints = { 0, 1 })
	void looksAheadForAComplexType(int step) {
		TermCursor cursor = cursor(READER,
				bytes(131, 104, 2, 104, 2, 100, 0, 4, "bert", 119, 3, "nil", 104, 2, 119, 4, "bert", 97, 1), step);
		cursor.next();
		assertThat(cursor.complexType()).isNull();
		cursor.next();
		assertThat(cursor.complexType()).isEqualTo(AtomTerm.NIL);
		assertThat(TestBytes.assemble(cursor)).isEqualTo(ComplexTypes.NIL);
		cursor.next();
		assertThat(cursor.complexType()).isNull();
		assertThat(cursor.term()).isEqualTo(tuple(atom("bert"), integer(1)));
	}

	@ParameterizedTest
	@ValueSource(ints = { 0, 1 })
	void readsBitStringsAndEncodedStringsInPieces(int step) {
		TermCursor cursor = cursor(READER, bytes(131, 77, u32(2), 4, 1, 255, 132, 112, u32(1), 233, 109, u32(10),
				"ISO-8859-1", 132, 113, u32(1), "a"), step);
		byte[] piece = new byte[2];
		assertThat(cursor.next()).isEqualTo(TermToken.BIT_STRING);
		assertThat(cursor.bitLength()).isEqualTo(12);
		cursor.read(piece, 0, 1);
		assertThatIllegalStateException().isThrownBy(cursor::term);
		cursor.read(piece, 1, 1);
		assertThat(piece).containsExactly(1, 0xF0);
		assertThat(cursor.read(piece, 0, 1)).isEqualTo(-1);
		cursor.next();
		assertThat(cursor.isVersion2()).isTrue();
		assertThat(cursor.text()).isEqualTo("é");
		assertThat(cursor.read(piece, 0, 2)).isEqualTo(1);
		assertThat(piece[0]).isEqualTo((byte) 233);
		cursor.next();
		assertThat(cursor.term().asBinary().encoding()).contains("UTF-8");
	}

	@Test
	void passesABinaryThatNoArrayCouldHold() {
		long size = 3_000_000_000L;
		InputStream content = new InputStream() {

			private long left = size;

			@Override
			public int read() {
				return (this.left-- > 0) ? 0 : -1;
			}

			@Override
			public int read(byte[] target, int offset, int length) {
				int count = (int) Math.min(length, this.left);
				this.left -= count;
				return (count > 0) ? count : -1;
			}
		};
		InputStream in = new SequenceInputStream(
				Collections.enumeration(List.of(new ByteArrayInputStream(bytes(131, 104, 2, 109, u32(size))), content,
						new ByteArrayInputStream(bytes(97, 7)))));
		TermCursor cursor = BertReader.builder().limits(Limits.NONE).build().cursor(in);
		cursor.next();
		cursor.next();
		assertThat(cursor.size()).isEqualTo(size);
		assertThat(cursor.read(new byte[100], 0, 100)).isEqualTo(100);
		cursor.next();
		assertThat(cursor.longValue()).isEqualTo(7);
		assertThat(cursor.offset()).isEqualTo(size + 8);
	}

	@Test
	void neverAsksAStreamForMoreThanItsTermNeeds() throws IOException {
		InputStream broken = InputStream.nullInputStream();
		broken.close();
		TermCursor cursor = READER
			.cursor(new SequenceInputStream(TestBytes.trickle(bytes(131, 104, 2, 97, 1, 106), 1), broken));
		cursor.next();
		assertThat(cursor.term()).isEqualTo(tuple(integer(1), list()));
		assertThatExceptionOfType(UncheckedIOException.class).isThrownBy(cursor::next);
	}

	@ParameterizedTest
	@ValueSource(ints = { 0, 3 })
	void everyPrefixIsIncomplete(int step) {
		for (Sample sample : TestBytes.samples().subList(100, 300)) {
			for (byte[] form : List.of(sample.bytes(), sample.forms().get(3))) {
				for (int length = 1; length < form.length; length += 1 + length / 16) {
					byte[] prefix = Arrays.copyOf(form, length);
					assertThatExceptionOfType(IncompleteTermException.class)
						.isThrownBy(() -> drain(cursor(READER, prefix, step)));
				}
			}
		}
	}

	@ParameterizedTest
	@ValueSource(ints = { 0, 1 })
	void limitsApplyToEachMessage(int step) {
		BertReader reader = BertReader.builder()
			.limits(Limits.builder().maxMessageSize(12).maxTerms(4).maxDepth(2).build())
			.build();
		assertThatNoException().isThrownBy(
				() -> drain(cursor(reader, TestBytes.repeat(5, 131, 104, 2, 104, 1, 106, 109, u32(1), 0), step)));
		Map<String, byte[]> excessive = Map.of("max-message-size", bytes(131, 104, 1, 109, u32(5), "hello"),
				"max-terms", bytes(131, 104, 2, 104, 1, 106, 104, 1, 106), "max-depth",
				bytes(131, 104, 1, 104, 1, 104, 1, 106));
		excessive.forEach((limit, message) -> {
			assertThatExceptionOfType(LimitExceededException.class)
				.isThrownBy(() -> drain(cursor(reader, message, step)))
				.withMessageContaining(limit);
			assertThatExceptionOfType(LimitExceededException.class).isThrownBy(() -> {
				TermCursor cursor = cursor(reader, message, step);
				cursor.next();
				while (cursor.next() != TermToken.END_TUPLE) {
					cursor.term();
				}
			}).withMessageContaining(limit);
		});
	}

	private static void drain(TermCursor cursor) {
		try (cursor) {
			while (cursor.next() != null) {
				assertThat(cursor.depth()).isNotNegative();
			}
		}
	}

}
