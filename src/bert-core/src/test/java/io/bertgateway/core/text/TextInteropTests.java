package io.bertgateway.core.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.Term;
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

	private static List<Term> erlang(Object... arguments) {
		Object[] command = Stream.concat(Stream.of(Peer.script("text.escript")), Stream.of(arguments)).toArray();
		return Peer.ESCRIPT.run(command).lines().map(BertReader.create()::readBase64).toList();
	}

}
