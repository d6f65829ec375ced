package io.bertgateway.core;

import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import org.junit.jupiter.api.Test;

import io.bertgateway.core.internal.IterationOrder;
import io.bertgateway.testing.ErlangTerms;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;

class MapKeyTests {

	private static final BertReader READER = BertReader.create();

	@Test
	void theTwoZerosAreTwoKeysAsInErlang() {
		List<String> maps = List.of("#{0.0 => a, -0.0 => b}", "#{{0.0} => a, {-0.0} => b}",
				"#{[0.0 | 0.0] => a, [0.0 | -0.0] => b}", "#{#{k => 0.0} => a, #{k => -0.0} => b}",
				"#{#{0.0 => v} => a, #{-0.0 => v} => b}",
				IntStream.range(0, 40)
					.mapToObj((i) -> i + ".0 => a, -" + i + ".0 => b")
					.collect(Collectors.joining(",", "#{", "}")));
		List<byte[]> theirs = ErlangTerms.parseOnNewest(maps);
		for (int i = 0; i < maps.size(); i++) {
			MapTerm map = READER.read(theirs.get(i)).asMap();
			assertThat(map.size()).isEqualTo((i < 5) ? 2 : 80);
			assertThat(map).isEqualTo(erl(maps.get(i)));
			assertThat(map.get(map.keyAt(1))).isEqualTo(map.valueAt(1));
		}
		assertThat(BertWriter.of(Dialect.ERLANG).write(erl(maps.get(0)).asMap().sorted())).isEqualTo(theirs.get(0));
		assertThat(READER.read(BertWriter.of(Dialect.BERT).write(erl(maps.get(0)))))
			.isEqualTo(erl("{bert, dict, [{0.0, a}, {-0.0, b}]}"));
	}

	@Test
	void theTwoZerosAreEqualOnlyAsNumbers() {
		assertThat(erl("-0.0")).isNotEqualTo(erl("0.0")).isLessThan(erl("0.0"));
		assertThat(TermOrder.STANDARD.compare(erl("#{a => -0.0}"), erl("#{a => 0.0}"))).isZero();
		assertThat(TermOrder.STANDARD.compare(erl("#{-0.0 => a}"), erl("#{0.0 => a}"))).isNegative();
	}

	@Test
	void aJavaMapKeepsItsOrderOrIsSorted() {
		Map<Term, Term> linked = erl("#{z => 1, aa => 2, 7 => 3, <<>> => 4, m => 5}").asMap().toMap();
		for (Map<Term, Term> map : List.of(Map.copyOf(linked), new HashMap<>(linked), new ConcurrentHashMap<>(linked),
				Collections.unmodifiableMap(new HashMap<>(linked)))) {
			assertThat(Term.map(map)).hasToString("#{7 => 3,aa => 2,m => 5,z => 1,<<>> => 4}");
		}
		for (Map<Term, Term> map : List.of(linked, Collections.unmodifiableMap(linked),
				Collections.synchronizedMap(linked))) {
			assertThat(Term.map(map)).hasToString("#{z => 1,aa => 2,7 => 3,<<>> => 4,m => 5}");
		}
		assertThat(Term.map(new TreeMap<>(linked).descendingMap()))
			.hasToString("#{<<>> => 4,z => 1,m => 5,aa => 2,7 => 3}");
	}

	@Test
	void aSetHasAnOrderUnlessItIsHashed() {
		assertThat(List.of(new LinkedHashSet<>(List.of(2, 1)), new TreeSet<>(List.of(2, 1)),
				EnumSet.allOf(TermKind.class)))
			.allMatch(IterationOrder::isDefined);
		assertThat(List.of(Set.of(2, 1), new HashSet<>(List.of(2, 1)))).noneMatch(IterationOrder::isDefined);
	}

}
