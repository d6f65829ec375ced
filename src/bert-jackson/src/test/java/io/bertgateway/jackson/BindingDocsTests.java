package io.bertgateway.jackson;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.jackson.annotation.BertAtom;
import io.bertgateway.jackson.annotation.BertCharList;
import io.bertgateway.jackson.annotation.BertRecord;
import io.bertgateway.testing.Docs;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

class BindingDocsTests {

	record Person(String firstName, int age) {
	}

	@BertRecord("item")
	record Item(@BertAtom String sku, @BertCharList String title, int quantity) {
	}

	@Test
	void theFirstExample() {
		BertMapper mapper = BertMapper.builder().dialect(Dialect.ERLANG).build();

		byte[] bytes = mapper.writeValueAsBytes(new Person("Ada", 36));
		Person person = mapper.readValue(bytes, Person.class);
		Term term = mapper.valueToTerm(person); // #{age => 36,first_name => <<"Ada">>}

		assertThat(term).hasToString("#{age => 36,first_name => <<\"Ada\">>}");
		assertThat(mapper.valueToTerm(new Item("a7", "Tea", 2))).isEqualTo(erl("{item,a7,\"Tea\",2}"));
		Docs.assertJavaBlocksStandIn("docs/binding.md", getClass());
	}

	@Test
	void eachRowOfTheTypeTableHolds() throws IOException {
		Pattern row = Pattern.compile("^\\| `([\\w\\[\\]]+)`[^|]*\\| [^|]*`([^`]+)` \\|[^|]*\\|$", Pattern.MULTILINE);
		List<MatchResult> rows = row.matcher(Files.readString(Docs.root().resolve("docs/binding.md")))
			.results()
			.toList();
		assertThat(rows).hasSizeGreaterThan(12);
		Map<String, Class<?>> types = Stream
			.of(boolean.class, long.class, double.class, BigDecimal.class, String.class, byte[].class, DayOfWeek.class,
					UUID.class, Instant.class, LocalDate.class, Pattern.class, Optional.class, List.class, Map.class,
					Person.class, Term.class)
			.collect(Collectors.toMap(Class::getSimpleName, (type) -> type));
		for (MatchResult found : rows) {
			Bindings.assertWrites(Bindings.read(found.group(2), types.get(found.group(1))), found.group(2));
		}
	}

}
