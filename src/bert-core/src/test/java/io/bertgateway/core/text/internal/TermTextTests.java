package io.bertgateway.core.text.internal;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

class TermTextTests {

	@ParameterizedTest
	@ValueSource(strings = { "été", "\"été\"", "<<\"été\"/utf8>>", "{bert, string, 'ISO-8859-1', <<\"été\">>}" })
	void readsTextInEveryForm(String term) {
		assertThat(TermText.of(erl(term), 5)).isEqualTo("été");
	}

	@ParameterizedTest
	@ValueSource(strings = { "1", "[a]", "<<255>>", "\"longer\"", "<<\"longer\">>" })
	void hasNoTextForOtherTermsAndLongOnes(String term) {
		assertThat(TermText.of(erl(term), 5)).isNull();
	}

}
