package io.bertgateway.core.path;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import io.bertgateway.core.Term;
import io.bertgateway.core.text.TermSyntaxException;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class TermPathTests {

	private static final Term DATA = erl("""
			#{users => [#{name => <<"Ada">>, age => 36, admin => {bert, true}},
			            [{name, "Tim"}, {age, 9.5}, {admin, false}],
			            {bert, dict, [{<<"name">>, 'Eve'}, {<<"age">>, unknown}]}],
			  'a b' => {x, y, z}, 7 => seven, {k, 1} => [a | b], rec => #m:r{f = <<1, 2>>}}""");

	@ParameterizedTest
	@CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
			.users[].name                                          ; [<<"Ada">>, "Tim", 'Eve']
			.users[*] | .age                                       ; [36, 9.5, unknown]
			..age                                                  ; [36, 9.5, unknown]
			."a b"[0]                                              ; [x]
			.'a b'[-1]                                             ; [z]
			.["a b"][1:]                                           ; [y, z]
			.['a b'][:-1]                                          ; [x, y]
			.'a b'[3]                                              ; []
			.[7]                                                   ; [seven]
			.[{k, 1}][]                                            ; [a, b]
			key(7)                                                 ; [seven]
			.users[2][name]                                        ; []
			.users[2] | keys                                       ; [<<"name">>, <<"age">>]
			.users | length                                        ; [3]
			.rec.f | length                                        ; [2]
			.[7] | length                                          ; []
			.missing.more[0]                                       ; []
			.users[] | select(.age > 9.5) | .age                   ; [36]
			.users[] | select(.age >= 9.5 and .age <= 36.0) | .age ; [36, 9.5]
			.users[] | select(.age < 10 or .name == "Eve") | .age  ; [9.5, unknown]
			.users[] | select(.name != "Ada") | .age               ; [9.5, unknown]
			.users[] | select(.name > "B") | .age                  ; [9.5, unknown]
			.users[] | select(.admin) | .age                       ; [36]
			.users[] | select(.admin == true) | .age               ; [36]
			.users[] | select(not (.admin) and (.age)) | .age      ; [9.5, unknown]
			.. | select(.[0] == x) | .[1]                          ; [y]
			""")
	void selects(String path, String expected) {
		assertThat(TermPath.parse(path).select(DATA)).isEqualTo(erl(expected).asList().elements());
	}

	@Test
	void aFullStopIsTheTermItself() {
		assertThat(TermPath.parse(".").first(DATA)).contains(DATA);
		assertThat(TermPath.parse(".none").first(DATA)).isEmpty();
		assertThat(TermPath.parse(".a")).hasToString(".a");
	}

	@ParameterizedTest
	@CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
			users          ; Expected a step
			.a b           ; found b at line 1, column 4
			.[1            ; Expected ']'
			.[1:a]         ; Expected an index
			select(.a = 1) ; Expected a comparison
			""")
	void saysWhatIsWrong(String path, String message) {
		assertThatExceptionOfType(TermSyntaxException.class).isThrownBy(() -> TermPath.parse(path))
			.withMessageContaining(message);
	}

	@Test
	void boundsTheNestingOfConditions() {
		assertThatExceptionOfType(TermSyntaxException.class).isThrownBy(() -> TermPath.parse("select(".repeat(10_000)))
			.withMessageContaining("nest deeper");
	}

}
