package io.bertgateway.core;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import org.assertj.core.api.ThrowableAssert;
import org.junit.jupiter.api.Test;

import io.bertgateway.core.text.TermParser;
import io.bertgateway.testing.Docs;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.floating;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.Term.mapOf;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.core.TestBytes.bytes;
import static io.bertgateway.core.TestBytes.u32;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class SafeDecodingTests {

	private static final Term PID = new PidTerm(atom("a@b"), 1, 0, 1);

	private final BertReader.Builder builder = BertReader.builder();

	private static byte[] write(Term term) {
		return BertWriter.of(Dialect.ERLANG).write(term);
	}

	private Term read(Term term) {
		return this.builder.build().read(write(term));
	}

	private void assertRefused(Term term, String message) {
		assertThatExceptionOfType(LimitExceededException.class).isThrownBy(() -> read(term))
			.withMessageContaining(message);
	}

	@Test
	void atomsBecomeBinariesOrStrings() {
		Term term = TermParser.create().parse("{ok,#{'é€' => [a]}}");
		this.builder.atoms(AtomPolicy.asBinary());
		assertThat(read(term)).hasToString("{<<\"ok\">>,#{<<\"é€\"/utf8>> => [<<\"a\">>]}}");
		assertRefused(PID, "The atom a@b is not allowed at offset 2 (atoms)");
		this.builder.atoms(AtomPolicy.asCharList());
		assertThat(read(term)).hasToString("{\"ok\",#{[233,8364] => [\"a\"]}}");
	}

	@Test
	void onlyListedAtomsAreKept() {
		this.builder.atoms(AtomPolicy.only(Set.of("ok", "a@b")));
		assertThat(read(tuple(atom("ok"), PID))).isEqualTo(tuple(atom("ok"), PID));
		assertRefused(list(atom("other")), "The atom other is not allowed");
		assertRefused(new ExportTerm(atom("os"), atom("ok"), 1), "The atom os is not allowed");
	}

	@Test
	void distinctAtomsAreCountedAcrossMessagesAndThreads() {
		BertReader reader = this.builder.atoms(AtomPolicy.atMost(100).otherwise(AtomPolicy.asBinary())).build();
		List<Term> kept = IntStream.range(0, 10_000)
			.parallel()
			.mapToObj((i) -> reader.read(write(atom("a" + i))))
			.filter(AtomTerm.class::isInstance)
			.toList();
		assertThat(kept).hasSize(100).allMatch((atom) -> reader.read(write(atom)).equals(atom));
	}

	@Test
	void aRuleIsForOneTagOrForAKind() {
		this.builder.rule(Tag.INTEGER, TagRule.refuse());
		assertThat(read(integer(255))).isEqualTo(integer(255));
		assertRefused(tuple(integer(256)), "Tag 98 (INTEGER) is not allowed at offset 3");
		this.builder.rule(TermKind.INTEGER, TagRule.refuse()).rule(Tag.INTEGER, TagRule.allow());
		assertThat(read(integer(256))).isEqualTo(integer(256));
		assertRefused(integer(1L << 40), "SMALL_BIG");
	}

	@Test
	void droppedTermsLeaveListsAndMapsButKeepTheirPlaceInTuples() {
		this.builder.rule(TermKind.PID, TagRule.drop());
		Term undefined = atom("undefined");
		assertThat(read(tuple(PID, list(PID, undefined), mapOf(PID, integer(1), atom("a"), PID, atom("b"), undefined),
				Term.cons(List.of(undefined), PID))))
			.hasToString("{undefined,[undefined],#{b => undefined},[undefined]}");
	}

	@Test
	void rawTermsAndCallbacksGetWholeMessages() {
		this.builder.rule(TermKind.MAP, TagRule.raw())
			.rule(Tag.SMALL_INTEGER, TagRule
				.callback((tag, message) -> (message[2] == 0) ? null : binary(tag + Arrays.toString(message))));
		assertThat(read(list(mapOf(integer(1), list()), integer(0), integer(7))))
			.isEqualTo(list(binary(bytes(131, 116, u32(1), 97, 1, 106)), binary("SMALL_INTEGER[-125, 97, 7]")));
		assertThatExceptionOfType(IncompleteTermException.class)
			.isThrownBy(() -> this.builder.build().read(bytes(131, 116, u32(1), 106)));
	}

	@Test
	void improperListsAndCompressionHaveRulesToo() {
		Term improper = Term.cons(List.of(atom("a")), atom("b"));
		this.builder.rule(TermKind.IMPROPER_LIST, TagRule.drop());
		assertThat(read(list(improper, list()))).hasToString("[[]]");
		this.builder.rule(TermKind.IMPROPER_LIST, TagRule.refuse()).rule(Tag.COMPRESSED, TagRule.refuse());
		assertRefused(improper, "An improper list is not allowed");
		assertThatExceptionOfType(LimitExceededException.class)
			.isThrownBy(() -> this.builder.build().read(TestBytes.compressed(1, bytes(106))))
			.withMessageContaining("COMPRESSED");
	}

	@Test
	void numbersHaveRanges() {
		this.builder.integerRange(-1, 100).floatRange(0, 1);
		assertThat(read(tuple(integer(-1), integer(100), floating(1)))).hasToString("{-1,100,1.0}");
		assertRefused(integer(-2), "The value of an integer is -2, outside -1 to 100, at offset 1 (range)");
		assertRefused(integer(BigInteger.TEN.pow(30)), "outside -1 to 100");
		assertRefused(floating(1.5), "outside 0.0 to 1.0");
		assertRefused(list(integer(1), integer(101)), "is 101");
	}

	@Test
	void otherTermsHaveSizes() {
		Stream.of(TermKind.ATOM, TermKind.BINARY, TermKind.TUPLE, TermKind.LIST, TermKind.MAP)
			.forEach((kind) -> this.builder.size(kind, 1, 2));
		assertThat(read(TermParser.create().parse("{#{éé => \"ab\"},<<1,2>>}")))
			.hasToString("{#{éé => \"ab\"},<<1,2>>}");
		Stream.of("abc", "<<>>", "<<1,2,3:1>>", "{}", "\"abc\"", "[a,b,c|d]", "#{}")
			.forEach((text) -> assertRefused(TermParser.create().parse(text), "outside 1 to 2"));
	}

	@Test
	void cursorsAndIncrementalReadersFollowTheRules() {
		BertReader reader = this.builder.atoms(AtomPolicy.asBinary())
			.rule(TermKind.FLOAT, TagRule.refuse())
			.build()
			.toBuilder()
			.build();
		TermCursor cursor = reader.cursor(bytes(write(atom("a")), 132, 113, u32(1), "b", write(floating(1))));
		assertThat(cursor.next()).isEqualTo(TermToken.BINARY);
		cursor.next();
		assertThat(cursor.term().asBinary().encoding()).contains("UTF-8");
		assertThatExceptionOfType(LimitExceededException.class).isThrownBy(cursor::next);
	}

	@Test
	void aBuiltReaderIgnoresLaterChangesOfItsBuilder() {
		BertReader reader = this.builder.atoms(AtomPolicy.asBinary()).build();
		this.builder.atoms(AtomPolicy.keep());
		assertThat(reader.read(write(atom("a")))).isEqualTo(binary("a"));
	}

	@Test
	void impossibleSettingsAreRefused() {
		List<ThrowableAssert.ThrowingCallable> settings = List.of(() -> this.builder.integerRange(2, 1),
				() -> this.builder.size(TermKind.PID, 0, 1), () -> AtomPolicy.atMost(-1),
				() -> this.builder.rule(Tag.COMPRESSED, TagRule.drop()),
				() -> this.builder.rule(TermKind.IMPROPER_LIST, TagRule.raw()), () -> Limits.builder().maxDepth(0),
				() -> BertWriter.builder().compression(10));
		assertThat(settings).allSatisfy((setting) -> assertThatIllegalArgumentException().isThrownBy(setting));
	}

	@Test
	void theManualsReadersWork() {
		Docs.assertJavaBlocksStandIn("docs/safe-decoding.md", SafeDecodingTests.class);
		BertReader reader = BertReader.builder()
			.limits(Limits.builder().maxMessageSize(64 * 1024).maxDepth(16).build())
			.atoms(AtomPolicy.only(Set.of("order", "true", "false")).otherwise(AtomPolicy.asBinary()))
			.rule(TermKind.FUN, TagRule.refuse())
			.rule(TermKind.PID, TagRule.drop())
			.rule(Tag.COMPRESSED, TagRule.refuse())
			.integerRange(0, 1_000_000)
			.size(TermKind.BINARY, 0, 1024)
			.build();
		assertThat(reader.read(write(tuple(atom("order"), list(atom("tea"), PID)))))
			.hasToString("{order,[<<\"tea\">>]}");
		List<ReadStatistics> seen = new ArrayList<>();
		BertReader counting = reader.toBuilder().statistics(seen::add).build();
		counting.read(bytes(131, 104, 2, 97, 1, 104, 1, 98, u32(999)));
		assertThat(seen).containsExactly(
				new ReadStatistics(12, 2, Map.of(Tag.SMALL_TUPLE, 2, Tag.SMALL_INTEGER, 1, Tag.INTEGER, 1)));
		assertThat(seen.get(0).count(TermKind.INTEGER)).isEqualTo(2);
		assertThat(seen.get(0).count(Tag.MAP)).isZero();
	}

}
