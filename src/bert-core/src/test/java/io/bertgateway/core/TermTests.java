package io.bertgateway.core;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

import org.assertj.core.api.ThrowableAssert;
import org.junit.jupiter.api.Test;

import io.bertgateway.testing.Docs;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.charList;
import static io.bertgateway.core.Term.floating;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.Term.mapOf;
import static io.bertgateway.core.Term.tuple;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class TermTests {

	@Test
	void termsCopyWhatTheyAreGivenAndWhatTheyGive() {
		byte[] bytes = { 1, 2 };
		Term[] elements = { binary(bytes) };
		TupleTerm tuple = tuple(elements);
		bytes[0] = 9;
		elements[0] = list();
		tuple.get(0).asBinary().toByteArray()[1] = 9;
		assertThat(tuple).hasToString("{<<1,2>>}");
		assertThat(tuple.get(0).asBinary().asByteBuffer().isReadOnly()).isTrue();
		assertThatExceptionOfType(UnsupportedOperationException.class)
			.isThrownBy(() -> tuple.elements().set(0, list()));
	}

	@Test
	void whatErlangLacksCannotBeBuilt() {
		List<ThrowableAssert.ThrowingCallable> attempts = List.of(() -> atom("a".repeat(256)), () -> atom("\uD800"),
				() -> floating(Double.NaN), () -> mapOf(list()), () -> mapOf(list(), list(), charList(""), list()),
				() -> Term.bitString(new byte[1], 9), () -> new ExportTerm(atom("m"), atom("f"), 256),
				() -> new ReferenceTerm(atom("n"), 1, new int[6]),
				() -> new RecordTerm(atom("m"), atom("r"), 2, mapOf()),
				() -> new RecordTerm(atom("m"), atom("r"), 0, mapOf(list(), list())));
		assertThat(attempts).allSatisfy((attempt) -> assertThatIllegalArgumentException().isThrownBy(attempt));
	}

	@Test
	void takingATermForWhatItIsNotSaysWhatItIs() {
		assertThatExceptionOfType(TermMismatchException.class).isThrownBy(() -> atom("Many").asInteger())
			.withMessage("expected an integer, found 'Many'");
		List<ThrowableAssert.ThrowingCallable> attempts = List.of(() -> integer(1L << 31).intValue(),
				() -> integer(BigInteger.TWO.pow(63)).longValue(), () -> list(integer(0xD800)).text(),
				() -> binary(new byte[] { -1 }).text());
		assertThat(attempts)
			.allSatisfy((attempt) -> assertThatExceptionOfType(TermMismatchException.class).isThrownBy(attempt));
	}

	@Test
	void equalityIsErlangsExactOne() {
		assertThat((Term) integer(1)).isNotEqualTo(floating(1)).isLessThan(floating(1));
		assertThat(charList("a€")).isEqualTo(list(integer(97), integer(8364)))
			.extracting(ListTerm::text)
			.isEqualTo("a€");
		assertThat(charList("a")).isEqualTo(list(integer(97))).hasSameHashCodeAs(list(integer(97)));
		MapTerm map = mapOf(atom("b"), integer(1), atom("a"), integer(2));
		assertThat(Term.map(map.toMap())).hasToString("#{b => 1,a => 2}")
			.isEqualTo(map.sorted())
			.hasSameHashCodeAs(map.sorted());
		assertThat(Term.bitString(new byte[] { -1 }, 3)).isEqualTo(Term.bitString(new byte[] { -32 }, 3))
			.hasToString("<<7:3>>");
	}

	@Test
	void identifiersPrintWithTheirNode() {
		assertThat(list(new PidTerm(atom("a@b"), 1, 2, 3), new PortTerm(atom("a@b"), 4, 3),
				new ReferenceTerm(atom("a@b"), 3, 5, 6)))
			.hasToString("[#Pid<a@b.1.2>,#Port<a@b.4>,#Ref<a@b.6.5>]");
	}

	@Test
	void textForALogIsShortAndOnOneLine() {
		assertThat(binary("a\n\u2028" + "b".repeat(1000)).toString(20)).isEqualTo("<<\"a\\n\\x{2028}bbb...");
		assertThat(integer(BigInteger.ONE.shiftLeft(400_000)).toString(10)).isEqualTo("16#1000...");
	}

	@Test
	void writersKeepToTheirLimits() {
		Limits limits = Limits.DEFAULT.toBuilder().maxDepth(1).maxMessageSize(10).build();
		assertThat(limits).isEqualTo(limits.toBuilder().build())
			.hasSameHashCodeAs(limits.toBuilder().build())
			.asString()
			.contains("max-depth=1");
		BertWriter writer = BertWriter.builder().limits(limits).build();
		assertThat(writer.write(binary("four"))).hasSize(10);
		assertThatExceptionOfType(LimitExceededException.class).isThrownBy(() -> writer.write(binary("five!")))
			.withMessageContaining("max-message-size");
		assertThatExceptionOfType(LimitExceededException.class).isThrownBy(() -> writer.write(tuple(tuple(list()))))
			.withMessageContaining("max-depth");
	}

	@Test
	void theManualsFirstExampleWorks() {
		Docs.assertJavaBlocksStandIn("docs/terms.md", TermTests.class);
		Term order = Term.tuple(Term.atom("order"), Term.mapOf(Term.atom("id"), Term.integer(7)));
		byte[] bytes = BertWriter.of(Dialect.ERLANG).write(order);

		Term term = BertReader.create().read(bytes);
		long id = term.asTuple().get(1).asMap().get(Term.atom("id")).asInteger().longValue();
		assertThat(id).isEqualTo(7);

		List<Term> received = new ArrayList<>();
		ByteBuffer piece = ByteBuffer.wrap(bytes);
		IncrementalReader reader = BertReader.create().incremental();
		reader.feed(piece);
		for (Term next = reader.poll(); next != null; next = reader.poll()) {
			received.add(next);
		}
		assertThat(received).containsExactly(order);
	}

	@Test
	void theManualsStreamsWork() {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		try (TermOutput output = BertWriter.of(Dialect.ERLANG).output(out)) {
			output.startList(100_000);
			for (int i = 0; i < 100_000; i++) {
				output.startTuple(2).atom("reading").integer(i).end();
			}
			output.end();
		}
		InputStream in = new ByteArrayInputStream(out.toByteArray());
		long sum = 0;
		try (TermCursor cursor = BertReader.builder().limits(Limits.NONE).build().cursor(in)) {
			cursor.next();
			while (cursor.next() == TermToken.START_TUPLE) {
				sum += cursor.term().asTuple().get(1).asInteger().longValue();
			}
		}
		assertThat(sum).isEqualTo(4_999_950_000L);
	}

	@Test
	void theShortcutForTextFloatsAgreesWithDecimalArithmetic() {
		Random random = new Random(4);
		for (int i = 0; i < 200_000; i++) {
			double value = Math.scalb((double) (random.nextLong() >> random.nextInt(64)), -random.nextInt(80));
			assertThat(FloatText.toWire(value)).isEqualTo(FloatText.toWireSlowly(value));
		}
	}

	@Test
	void theShortcutForReadingTextFloatsAgreesWithTheJdk() {
		Random random = new Random(5);
		for (int i = 0; i < 50_000; i++) {
			double value = Math.scalb((double) (random.nextLong() >> random.nextInt(64)), -random.nextInt(80));
			byte[] text = FloatText.toWireSlowly(value);
			assertThat(FloatText.fromWire(text, 0)).isEqualTo(value);
			text[random.nextInt(text.length)] = (byte) "0159-+.,eE x\0".charAt(random.nextInt(13));
			assertThat(Double.valueOf(FloatText.fromWire(text, 0)))
				.isEqualTo(Double.valueOf(FloatText.fromWireSlowly(text, 0)));
		}
	}

}
