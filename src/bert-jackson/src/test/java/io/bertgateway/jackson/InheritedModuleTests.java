package io.bertgateway.jackson;

import kotlin.Pair;
import kotlin.ranges.IntRange;
import kotlin.text.MatchGroup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.module.kotlin.KotlinModule;

import io.bertgateway.core.Dialect;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class InheritedModuleTests {

	private final BertMapper bert = BertMapper.builder()
		.dialect(Dialect.ERLANG)
		.inheritFrom(JsonMapper.builder().addModule(new KotlinModule.Builder().build()).build())
		.build();

	@Test
	void kotlinsDataClassesBind() {
		Pair<String, Integer> pair = new Pair<>("a", 1);
		Bindings.assertWrites(this.bert, pair, "#{first => <<\"a\">>, second => 1}");
		assertThat(this.bert.termToValue(erl("#{first => a, second => 1}"), Pair.class)).isEqualTo(pair);
		assertThat(this.bert.termToValue(erl("#{value => a, range => #{start => 1, 'end' => 2}}"), MatchGroup.class))
			.isEqualTo(new MatchGroup("a", new IntRange(1, 2)));
	}

	@Test
	void kotlinRefusesNullWhereItHasNone() {
		assertThatExceptionOfType(DatabindException.class)
			.isThrownBy(() -> this.bert.termToValue(erl("#{value => nil, range => #{start => 1, 'end' => 2}}"),
					MatchGroup.class))
			.withMessageContaining("value");
	}

	@Test
	@EnabledIfSystemProperty(named = "expected.jackson", matches = ".+")
	void theSecondRunHasTheNewestJackson() {
		assertThat(new JsonMapper().version()).hasToString(System.getProperty("expected.jackson"));
	}

}
