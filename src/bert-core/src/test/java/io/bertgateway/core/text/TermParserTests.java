package io.bertgateway.core.text;

import org.junit.jupiter.api.Test;

import static io.bertgateway.core.Term.atom;
import static io.bertgateway.core.Term.binary;
import static io.bertgateway.core.Term.charList;
import static io.bertgateway.core.Term.floating;
import static io.bertgateway.core.Term.integer;
import static io.bertgateway.core.Term.list;
import static io.bertgateway.core.Term.mapOf;
import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

class TermParserTests {

private final TermParser parser = TermParser.create();

@Test
void readsContainers() {
assertThat(erl("{ok, [1, -2.5 | []], #{a => <<\"b\">>}, \"c\"}")).isEqualTo(
tuple(atom("ok"), list(integer(1), floating(-2.5)), mapOf(atom("a"), binary("b")), charList("c")));
}

@Test
void readsTermsEndedByFullStops() {
assertThat(this.parser.parseAll("% comment\na.\n1.% more\n2.0. 'b c'")).containsExactly(atom("a"), integer(1),
floating(2), atom("b c"));
assertThat(this.parser.parseAll(" % nothing")).isEmpty();
}

}
