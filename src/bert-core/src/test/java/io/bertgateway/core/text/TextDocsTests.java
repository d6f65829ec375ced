package io.bertgateway.core.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import io.bertgateway.core.Term;
import io.bertgateway.core.path.TermPath;
import io.bertgateway.core.schema.SchemaViolation;
import io.bertgateway.core.schema.TermSchema;
import io.bertgateway.testing.Docs;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

class TextDocsTests {

	@Test
	void examplesRun(@TempDir Path folder) throws IOException {
		Path file = Files.writeString(folder.resolve("app.config"), "{port, 9484}.\n{debug, false}.\n");
		Term term = TermParser.create().parse("{ok, #{name => <<\"Ada\">>, age => 36}}");
		String text = term.toString(); // {ok,#{name => <<"Ada">>,age => 36}}
		List<Term> settings = TermParser.create().consult(file);
		assertThat(text).isEqualTo("{ok,#{name => <<\"Ada\">>,age => 36}}");
		assertThat(settings).containsExactly(erl("{port, 9484}"), erl("{debug, false}"));

		List<Term> adults = TermPath.parse(".users[] | select(.age >= 18) | .name")
			.select(TermParser.create().parse("#{users => [#{name => ada, age => 36}, #{name => tim, age => 9}]}"));
		assertThat(adults).containsExactly(atom("ada"));

		TermSchema schema = TermSchema.parse("[#{name := binary(), age => 0..150}]");
		Optional<SchemaViolation> violation = schema
			.validate(TermParser.create().parse("[#{name => <<>>, age => -1}]"));
		// expected 0..150 at .[0].age, found -1
		assertThat(violation.orElseThrow()).hasToString("expected 0..150 at .[0].age, found -1");

		Docs.assertJavaBlocksStandIn("docs/text.md", getClass());
		Docs.assertJavaBlocksStandIn("docs/paths-and-schemas.md", getClass());
	}

	@Test
	void theSchemaFileOfTheManualWorks() {
		TermSchema schema = TermSchema.parse(Docs.block("docs/paths-and-schemas.md", "erlang", "-type"));
		assertThat(schema.validate(erl("{node, {leaf, 1}, {leaf, 2}}"))).isEmpty();
		assertThat(schema.validate(erl("{node, {leaf, 1}, {leaf, x}}")).orElseThrow().path()).isEqualTo(".[2][1]");
	}

}
