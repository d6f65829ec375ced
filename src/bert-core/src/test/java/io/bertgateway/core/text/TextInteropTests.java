package io.bertgateway.core.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.Term;
import io.bertgateway.testing.ErlangTerms;
import io.bertgateway.testing.Peer;

import static org.assertj.core.api.Assertions.assertThat;

class TextInteropTests {

	@Test
	void readsEverySpellingAsErlangDoes() throws IOException {
		Path file = Path.of("src/test/resources/io/bertgateway/core/text/literals.terms");
		assertThat(TermParser.create().consult(file)).isNotEmpty().containsExactlyElementsOf(erlang("consult", file));
	}

	@Test
	void eachSideReadsWhatTheOtherPrints(@TempDir Path folder) throws IOException {
		Path theirs = folder.resolve("theirs.terms");
		List<Term> terms = erlang("print", 3000, theirs);
		assertThat(TermParser.create().consult(theirs)).hasSize(3000).isEqualTo(terms);
		Path ours = Files.write(folder.resolve("ours.terms"), terms.stream().map((term) -> term + ".").toList());
		assertThat(erlang("consult", ours)).isEqualTo(terms);
		assertThat(TermParser.create().consult(ours)).isEqualTo(terms);
	}

	@Test
	void acceptsAndRefusesGeneratedLiteralsAsTheNewestErlangDoes() {
		Spellings spellings = new Spellings(29);
		List<String> texts = Stream
			.concat(Stream.of("16#1.8#e1", "-(1)", "~s\"\"\"\n  a\\\n  b\n  \"\"\""),
					Stream.generate(() -> spellings.term(2)).limit(6000))
			.toList();
		List<byte[]> verdicts = ErlangTerms.parseOnNewest(texts);
		List<String> differences = new ArrayList<>();
		for (int i = 0; i < texts.size(); i++) {
			Term theirs = (verdicts.get(i).length > 0) ? BertReader.create().read(verdicts.get(i)) : null;
			Term ours = parseOrNull(texts.get(i));
			if (!Objects.equals(ours, theirs)) {
				differences.add(texts.get(i) + " is " + theirs + ", not " + ours);
			}
		}
		assertThat(differences.stream().distinct().sorted(Comparator.comparing(String::length)).limit(20)).isEmpty();
		assertThat(verdicts.stream().filter((bytes) -> bytes.length > 0).count()).isBetween(3000L, 5500L);
	}

	private static @Nullable Term parseOrNull(String text) {
		try {
			return TermParser.create().parse(text);
		}
		catch (TermSyntaxException ex) {
			return null;
		}
	}

	private static List<Term> erlang(Object... arguments) {
		Object[] command = Stream.concat(Stream.of(Peer.script("text.escript")), Stream.of(arguments)).toArray();
		return Peer.ESCRIPT.run(command).lines().map(BertReader.create()::readBase64).toList();
	}

}
