package io.bertgateway.core;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import org.assertj.core.api.ThrowableAssert;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import io.bertgateway.testing.ErlangTerms;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.floating;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.Term.mapOf;
import static io.bertgateway.core.TestBytes.READER;
import static io.bertgateway.core.TestBytes.bytes;
import static io.bertgateway.core.TestBytes.compressed;
import static io.bertgateway.core.TestBytes.repeat;
import static io.bertgateway.core.TestBytes.u32;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

class BertReaderTests {

	private static final byte[] NODE = bytes(100, 0, 3, "a@b");

	private static byte[] textFloat(String text) {
		return bytes(131, 99, Arrays.copyOf(bytes(text), 31));
	}

	private static List<byte[]> oddMessages() {
		List<byte[]> messages = new ArrayList<>(List.of(bytes(), bytes(130, 106), bytes(131), bytes(131, 121),
				bytes(131, 82, 0), bytes(131, 0), bytes(131, 70, 127, 248, new byte[6]),
				bytes(131, 70, 127, 240, new byte[6]), bytes(131, 70, 128, new byte[7]), bytes(131, 70, new byte[7], 1),
				bytes(131, 116, u32(2), 100, 0, 1, "a", 106, 119, 1, "a", 106),
				bytes(131, 116, u32(2), 97, 1, 106, 70, 63, 240, new byte[6], 106),
				bytes(131, 116, u32(2), 97, 2, 106, 97, 1, 106), bytes(131, 100, 1, 0, repeat(256, "a")),
				bytes(131, 100, 0, 0), bytes(131, 115, 2, 0, 233), bytes(131, 118, 1, 0, repeat(256, "a")),
				bytes(131, 118, 0, 1, "a"), bytes(131, 119, 1, 233), bytes(131, 119, 2, 192, 128),
				bytes(131, 119, 3, 237, 160, 128), bytes(131, 119, 3, 239, 191, 189), bytes(131, 77, u32(0), 0),
				bytes(131, 77, u32(0), 1), bytes(131, 77, u32(1), 0, 1), bytes(131, 77, u32(1), 9, 1),
				bytes(131, 77, u32(1), 8, 1), bytes(131, 77, u32(1), 3, 255), bytes(131, 108, u32(0), 106),
				bytes(131, 108, u32(0), 97, 5), bytes(131, 108, u32(0), 108, u32(0), 104, 0),
				bytes(131, 108, u32(1), 106, 107, 0, 2, "ab"), bytes(131, 108, u32(1), 106, 107, 0, 0),
				bytes(131, 108, u32(1), 106, 108, u32(0), 108, u32(1), 97, 1, 97, 2), bytes(131, 107, 0, 0),
				bytes(131, 108, u32(1), 106), bytes(131, 110, 0, 0), bytes(131, 110, 1, 1, 0),
				bytes(131, 110, 10, 0, 5, new byte[9]), bytes(131, 110, 1, 2, 5), bytes(131, 111, u32(1), 0, 5),
				bytes(131, 105, u32(1), 106), compressed(1, bytes(106)), compressed(2, bytes(106)),
				compressed(1, bytes(97, 1)), compressed(2, bytes(104, 1)), compressed(0, bytes()),
				bytes(131, 80, u32(1), 203, 2, 0),
				bytes(131, 104, 1, Arrays.copyOfRange(compressed(1, bytes(106)), 1, 15)),
				compressed(14, Arrays.copyOfRange(compressed(1, bytes(106)), 1, 15)),
				bytes(131, 103, NODE, u32(1), u32(2), 3), bytes(131, 103, NODE, u32(1), u32(2), 4),
				bytes(131, 88, 97, 1, u32(1), u32(2), u32(3)), bytes(131, 102, NODE, u32(1), 3),
				bytes(131, 89, NODE, u32(1), u32(3)), bytes(131, 101, NODE, u32(1), 3),
				bytes(131, 114, 0, 2, NODE, 1, u32(1), u32(2)), bytes(131, 114, 0, 1, NODE, 1, u32(1 << 18)),
				bytes(131, 90, 0, 5, NODE, u32(1), repeat(5, u32(7))),
				bytes(131, 90, 0, 6, NODE, u32(1), repeat(6, u32(7))), bytes(131, 113, NODE, NODE, 97, 2),
				bytes(131, 113, NODE, 106, 97, 2), bytes(131, 113, NODE, NODE, 106)));
		Stream
			.of("1.5", "-1,5", "+1.5E+3", "1.0e-999", "1.0e999", "1", "1.", ".5", " 1.5", "1.5 ", "nan", "inf", "",
					"1.5e", "1.5e+", "1.5d", "-", "1.5\0junk")
			.map(BertReaderTests::textFloat)
			.forEach(messages::add);
		return messages;
	}

	@Test
	void acceptsAndRefusesWhatErlangDoes() {
		List<byte[]> messages = oddMessages();
		List<byte[]> verdicts = ErlangTerms.decode(messages);
		assertThat(verdicts).anyMatch((bytes) -> bytes.length == 0).anyMatch((bytes) -> bytes.length > 0);
		for (int i = 0; i < messages.size(); i++) {
			byte[] message = messages.get(i);
			String name = Arrays.toString(message);
			if (verdicts.get(i).length == 0) {
				assertThatExceptionOfType(MalformedTermException.class).as(name).isThrownBy(() -> READER.read(message));
			}
			else {
				assertThat(READER.read(message)).as(name).isEqualTo(READER.read(verdicts.get(i)));
			}
			ReaderFuzzTests.check(message);
		}
	}

	@Test
	void readsTheFloatsOfNodeBertrpc() {
		assertThat(READER.read(textFloat("5e-1"))).isEqualTo(floating(0.5));
	}

	@Test
	void readsAndWritesANativeRecord() {
		byte[] message = bytes(131, 67, u32(2), 1, 119, 1, "m", 119, 1, "r", 119, 1, "b", 119, 1, "a", 97, 1, 106);
		Term record = READER.read(message);
		assertThat(record)
			.isEqualTo(new RecordTerm(atom("m"), atom("r"), 1, mapOf(atom("b"), integer(1), atom("a"), list())))
			.hasToString("#m:r{b = 1,a = []}")
			.hasSameHashCodeAs(READER.read(message));
		assertThat(BertWriter.of(Dialect.ERLANG).write(record)).isEqualTo(message);
		ReaderFuzzTests.check(message);
	}

	@ParameterizedTest
	@CsvSource({ "68,DIST_HEADER", "69,DIST_FRAG_HEADER", "82,ATOM_CACHE_REF", "117,FUN", "121,LOCAL", "80,COMPRESSED",
			"1,unknown" })
	void namesTheTagsThatItRefuses(int tag, String name) {
		assertThatExceptionOfType(MalformedTermException.class)
			.isThrownBy(() -> READER.read(bytes(131, 104, 1, tag, 0)))
			.withMessageContaining(name)
			.matches((ex) -> ex.offset() == 3);
	}

	@Test
	void trailingBytesAreAnErrorUnlessTheRestIsAskedFor() {
		byte[] input = bytes(0, 131, 97, 1, compressed(1, bytes(106)), 9);
		assertThatExceptionOfType(MalformedTermException.class).isThrownBy(() -> READER.read(input, 1, 5))
			.withMessage("The input goes on after the term at offset 3");
		assertThat(READER.readFirst(input, 1, input.length - 1)).isEqualTo(new BertReader.FirstTerm(integer(1), 4));
		assertThat(READER.readFirst(input, 4, input.length - 4))
			.isEqualTo(new BertReader.FirstTerm(list(), input.length - 1));
		assertThatExceptionOfType(IncompleteTermException.class).isThrownBy(() -> READER.readFirst(input, 1, 2));
		assertThatExceptionOfType(MalformedTermException.class)
			.isThrownBy(() -> READER.read(compressed(2, bytes(106, 106))))
			.withMessageContaining("goes on after its term");
	}

	@Test
	void readsBase64AndStreams() throws IOException {
		assertThat(READER.readBase64(" g2EB\n")).isEqualTo(integer(1));
		assertThat(BertWriter.of(Dialect.BERT).writeBase64(integer(1))).isEqualTo("g2EB");
		assertThatExceptionOfType(MalformedTermException.class).isThrownBy(() -> READER.readBase64("g2*B"))
			.withMessage("The text is not base64 at offset 2");
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		BertWriter.of(Dialect.BERT).write(integer(1), out);
		assertThat(READER.read(TestBytes.trickle(out.toByteArray(), 1))).isEqualTo(integer(1));
	}

	@Test
	void sizeIsLimitedOnEveryWayIn() {
		BertReader reader = BertReader.builder().limits(Limits.builder().maxMessageSize(100).build()).build();
		byte[] large = bytes(131, 109, u32(95), new byte[95]);
		assertThat(reader.read(bytes(131, 109, u32(94), new byte[94]))).isEqualTo(binary(new byte[94]));
		List<ThrowableAssert.ThrowingCallable> ways = List.of(() -> reader.read(large),
				() -> reader.readFirst(large, 0, large.length), () -> reader.read(TestBytes.trickle(large, 9)),
				() -> reader.readBase64("A".repeat(400)),
				() -> reader.read(compressed(100, Arrays.copyOfRange(large, 1, 101))));
		assertThat(ways).allSatisfy((way) -> assertThatExceptionOfType(LimitExceededException.class).isThrownBy(way)
			.matches((ex) -> ex.limit().equals("max-message-size")));
	}

	@Test
	void depthTermsAndIntegersAreLimited() {
		assertThat(READER.read(bytes(131, repeat(512, 104, 1), 106))).isInstanceOf(TupleTerm.class);
		Map.of("max-depth", bytes(131, repeat(513, 104, 1), 106), "max-terms",
				bytes(131, 108, u32(4_000_000), repeat(4001, repeat(1000, 106))), "max-integer-size",
				bytes(131, 111, u32(65_537), new byte[65_538]))
			.forEach((limit, message) -> assertThatExceptionOfType(LimitExceededException.class)
				.isThrownBy(() -> READER.read(message))
				.withMessageEndingWith("(" + limit + ")"));
	}

	@Test
	void aStackTooSmallForTheLimitIsALimitToo() {
		BertReader reader = BertReader.builder().limits(Limits.builder().maxDepth(Integer.MAX_VALUE).build()).build();
		assertThatExceptionOfType(LimitExceededException.class)
			.isThrownBy(() -> reader.read(bytes(131, repeat(1_000_000, 104, 1), 106)));
	}

	// Quadratic work on any of the next three would take minutes.

	@Test
	@Timeout(30)
	void keysThatShareAHashCodeAreNotComparedPairwise() {
		int count = 300_000;
		ByteBuffer message = ByteBuffer.allocate(6 + 12 * count).put(bytes(131, 116)).putInt(count);
		for (long i = 1; i <= count; i++) {
			message.put(bytes(110, 8, 0)).putLong(Long.reverseBytes((i << 32) | i)).put((byte) 106);
		}
		MapTerm map = READER.read(message.array()).asMap();
		assertThat(map.keyAt(0)).hasSameHashCodeAs(map.keyAt(count - 1));
		assertThat(IntStream.range(0, count)).allMatch((i) -> map.get(map.keyAt(i)) != null);
		assertThat(ComplexTypes.toMap(ComplexTypes.dict(map))).isEqualTo(map);
		System.arraycopy(message.array(), 6, message.array(), message.capacity() - 12, 12);
		assertThatExceptionOfType(MalformedTermException.class).isThrownBy(() -> READER.read(message.array()))
			.withMessageContaining("twice");
	}

	@Test
	@Timeout(30)
	void aChainOfTailsIsOneList() {
		byte[] message = bytes(131, repeat(200_000, 108, u32(1), 97, 7), 106);
		assertThat(READER.read(message).asList().size()).isEqualTo(200_000);
		ReaderFuzzTests.check(message);
	}

	@Test
	@Timeout(30)
	void containersThatEachDeclareTheWholeInputAllocateForItOnce() {
		byte[] message = bytes(131, repeat(500, 105, u32(1_000_000)), repeat(1000, repeat(1000, 106)));
		AtomicLong heap = new AtomicLong();
		assertThatExceptionOfType(IncompleteTermException.class)
			.isThrownBy(() -> READER.read(message, 0, message.length, heap::addAndGet));
		assertThat(heap.get()).isBetween(1_000_000L, 50L * message.length);
		assertThatExceptionOfType(IncompleteTermException.class)
			.isThrownBy(() -> READER.read(bytes(131, 108, u32(0xFFFFFFFFL), 106)));
	}

	@Test
	void theReportOfAllocationCanStopTheReading() {
		byte[] bomb = compressed(10_000_005, bytes(109, u32(10_000_000), new byte[10_000_000]));
		AtomicLong heap = new AtomicLong();
		assertThatIllegalStateException().isThrownBy(() -> READER.read(bomb, 0, bomb.length, (more) -> {
			if (heap.addAndGet(more) > 1_000_000) {
				throw new IllegalStateException();
			}
		}));
		assertThat(heap.get()).isLessThan(2_000_000);
	}

}
