package io.bertgateway.core;

import java.util.List;

import org.junit.jupiter.api.Test;

import io.bertgateway.testing.ErlangTerms;
import io.bertgateway.testing.ErlangTerms.Sample;

import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.TestBytes.READER;
import static org.assertj.core.api.Assertions.assertThat;

class ErlangAgreementTests {

	private static final BertWriter WRITER = BertWriter.of(Dialect.ERLANG);

	@Test
	void everyFormComesBackAsErlangsOwnBytes() {
		assertThat(TestBytes.samples()).hasSizeGreaterThan(20_000);
		for (Sample sample : TestBytes.samples()) {
			for (byte[] form : sample.forms()) {
				assertThat(WRITER.write(READER.read(form))).as("%s", sample.text()).isEqualTo(sample.bytes());
			}
		}
	}

	@Test
	void equalTermsHaveEqualHashCodes() {
		for (Sample sample : TestBytes.samples()) {
			assertThat(READER.read(sample.forms().get(1))).isEqualTo(READER.read(sample.bytes()))
				.hasSameHashCodeAs(READER.read(sample.bytes()));
		}
	}

	@Test
	void orderAgreesBetweenRandomTerms() {
		Term previous = integer(0);
		for (Sample sample : TestBytes.samples()) {
			Term term = READER.read(sample.bytes());
			assertThat(Integer.signum(TermOrder.STANDARD.compare(term, previous))).as("%s and %s", term, previous)
				.isEqualTo(sample.order());
			assertThat(term.equals(previous)).isEqualTo(term.compareTo(previous) == 0);
			previous = term;
		}
	}

	@Test
	void orderAgreesBetweenNeighbours() {
		List<byte[]> messages = TestBytes.samples().stream().map(Sample::bytes).toList();
		List<Term> ours = messages.stream().map(READER::read).sorted(TermOrder.STANDARD).toList();
		assertSameTerms(ErlangTerms.sort(messages), ours);
	}

	@Test
	void erlangReadsOurTextAsTheSameTerm() {
		List<Term> terms = ErlangTerms.literals(2, 20_000)
			.stream()
			.map((sample) -> READER.read(sample.bytes()))
			.toList();
		assertSameTerms(ErlangTerms.parse(terms.stream().map(Term::toString).toList()), terms);
	}

	@Test
	void numbersAndAtomsPrintAsInErlang() {
		List<Sample> plain = TestBytes.samples().stream().filter((sample) -> {
			Term term = READER.read(sample.bytes());
			return term instanceof FloatTerm || term instanceof IntegerTerm
					|| (term instanceof AtomTerm atom && atom.name().matches("[ -~]*"));
		}).toList();
		assertThat(plain).hasSizeGreaterThan(1000)
			.allSatisfy((sample) -> assertThat(READER.read(sample.bytes())).hasToString(sample.text()));
	}

	@Test
	void oldFloatsAndAtomsAreErlangsOwnBytes() {
		BertWriter old = BertWriter
			.of(Dialect.ERLANG.toBuilder().atoms(Dialect.Atoms.LATIN1).floats(Dialect.Floats.TEXT).build());
		for (Sample sample : TestBytes.samples()) {
			assertThat(old.write(READER.read(sample.bytes()))).as("%s", sample.text()).isEqualTo(sample.forms().get(1));
		}
	}

	@Test
	void erlangReadsWhatWeCompress() {
		BertWriter compressing = WRITER.toBuilder().compression(6).build();
		List<Term> terms = TestBytes.samples()
			.stream()
			.limit(2000)
			.map((sample) -> READER.read(sample.bytes()))
			.toList();
		List<byte[]> written = terms.stream().map(compressing::write).toList();
		assertThat(written).anyMatch((bytes) -> bytes[1] == 80).anyMatch((bytes) -> bytes[1] != 80);
		assertSameTerms(ErlangTerms.decode(written), terms);
	}

	private static void assertSameTerms(List<byte[]> erlangs, List<Term> ours) {
		assertThat(erlangs).hasSameSizeAs(ours);
		for (int i = 0; i < ours.size(); i++) {
			assertThat(erlangs.get(i)).as("%s", ours.get(i)).isNotEmpty();
			assertThat(READER.read(erlangs.get(i))).isEqualTo(ours.get(i));
		}
	}

}
