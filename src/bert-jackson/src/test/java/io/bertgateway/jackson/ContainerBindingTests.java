package io.bertgateway.jackson;

import java.time.DayOfWeek;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.JacksonException;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.JsonNode;

import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

import static io.bertgateway.core.Term.tuple;
import static io.bertgateway.jackson.Bindings.MAPPER;
import static io.bertgateway.jackson.Bindings.assertBinds;
import static io.bertgateway.jackson.Bindings.assertRefuses;
import static io.bertgateway.jackson.Bindings.assertWrites;
import static io.bertgateway.jackson.Bindings.read;
import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class ContainerBindingTests {

	record Point(int x, int y) {
	}

	@Test
	void sequences() {
		assertBinds(List.of(1, 2), new TypeReference<List<Integer>>() {
		}, "[1,2]");
		assertBinds(new long[] { 1, 300 }, "[1,300]");
		assertBinds(new double[] { 1.5 }, "[1.5]");
		assertBinds(new boolean[] { true }, "[true]");
		assertBinds(new String[] { "a", null }, "[<<\"a\">>, nil]");
		assertThat(read("{a, \"b\"}", new TypeReference<List<String>>() {
		})).containsExactly("a", "b");
		assertThat(read("[#{x => 1, y => 2}, #{x => 1, y => 2}]", new TypeReference<Set<Point>>() {
		})).containsExactly(new Point(1, 2));
		assertRefuses("7", new TypeReference<List<Integer>>() {
		}, "expected a list, found 7");
		assertRefuses("[1|2]", new TypeReference<List<Integer>>() {
		}, "expected a ");
	}

	@Test
	void optionals() {
		assertBinds(List.of(Optional.of("a"), Optional.empty()), new TypeReference<List<Optional<String>>>() {
		}, "[<<\"a\">>, nil]");
		assertBinds(OptionalInt.of(3), "3");
		assertRefuses("1.5", OptionalInt.class, "");
		assertRefuses("4294967296", OptionalInt.class, "expected an integer from");
	}

	@Test
	void mapsHaveAnyKey() {
		assertBinds(Map.of("a", 1), new TypeReference<Map<String, Integer>>() {
		}, "#{<<\"a\">> => 1}");
		assertBinds(Map.of(1L, 2), new TypeReference<Map<Long, Integer>>() {
		}, "#{1 => 2}");
		assertBinds(Map.of(DayOfWeek.MONDAY, 2), new TypeReference<Map<DayOfWeek, Integer>>() {
		}, "#{monday => 2}");
		assertBinds(Map.of(new Point(1, 2), 3), new TypeReference<Map<Point, Integer>>() {
		}, "#{#{x => 1, y => 2} => 3}");
		assertBinds(Map.of(erl("{a,1}"), erl("b")), new TypeReference<Map<Term, Term>>() {
		}, "#{{a,1} => b}");
		assertBinds(Collections.singletonMap(null, 1), new TypeReference<Map<Integer, Integer>>() {
		}, "#{nil => 1}");
		assertRefuses("#{a => 1}", new TypeReference<Map<Long, Integer>>() {
		}, "expected an integer at a, found a");
		assertRefuses("#{a => 1, <<\"a\">> => 2}", new TypeReference<Map<String, Integer>>() {
		}, "expected keys that differ as String");
		assertRefuses("#{a => 1, <<\"a\">> => 2}", Object.class, "expected keys that differ as Object");
	}

	@ParameterizedTest
	@ValueSource(strings = { "#{x => 1, y => 2}", "#{<<\"x\">> => 1, \"y\" => 2, z => {[a|b]}}",
			"{bert,dict,[{x,1},{y,2}]}", "[{x,1},{y,2},{x,3},flag]" })
	void beansReadEveryFormOfMap(String term) {
		assertThat(read(term, Point.class)).isEqualTo(new Point(1, 2));
	}

	@Test
	void aFlagOfAProplistIsTrue() {
		assertThat(read("[a, {b,false}]", new TypeReference<Map<String, Boolean>>() {
		})).isEqualTo(Map.of("a", true, "b", false));
		assertRefuses("[1]", Point.class, "expected a map, found [1]");
	}

	@Test
	void objectGetsPlainValuesOrTerms() {
		assertThat(
				read("[1, 2.5, a, <<\"b\">>, true, nil, \"c\", {1}, [1|2], #{1 => {bert,time,0,0,0}}, {bert,dict,[]}]",
						Object.class))
			.isEqualTo(Arrays.asList(1, 2.5, "a", "b", true, null, List.of(99), erl("{1}"), erl("[1|2]"),
					Map.of(1, Instant.EPOCH), Map.of()));
		assertThat(read("<<255>>", Object.class)).isEqualTo(new byte[] { -1 });
	}

	record Envelope(Term body, TupleTerm header) {
	}

	@ParameterizedTest
	@ValueSource(strings = { "nil", "{bert,nil}", "true", "{bert,dict,[{a,1}]}", "\"abc\"", "<<1:3>>", "[a|b]",
			"#{1 => a, 1.0 => b}" })
	void aTermStaysAsItIs(String term) {
		assertBinds(new Envelope(erl(term), tuple()), "#{body => " + term + ", header => {}}");
		assertThat(read(term, Term.class)).isEqualTo(erl(term));
	}

	@Test
	void trees() {
		JsonNode tree = MAPPER
			.readTree(Bindings.bytesOf("#{a => [1, 4294967296, 18446744073709551616, 1.5, {b, nil}], {k} => true}"));
		assertThat(tree.toString())
			.isEqualTo("{\"a\":[1,4294967296,18446744073709551616,1.5,[\"b\",null]],\"{k}\":true}");
		assertWrites(tree,
				"#{<<\"a\">> => [1, 4294967296, 18446744073709551616, 1.5, [<<\"b\">>, nil]], <<\"{k}\">> => true}");
		assertThat(MAPPER.treeToValue(tree.get("a").get(4), Term.class)).isEqualTo(erl("[<<\"b\">>, nil]"));
		assertThat(MAPPER.convertValue(Map.of("7", 1), new TypeReference<Map<Long, Integer>>() {
		})).containsEntry(7L, 1);
		assertThat(MAPPER.convertValue(Map.of(DayOfWeek.MONDAY, Instant.EPOCH),
				new TypeReference<Map<DayOfWeek, Instant>>() {
				}))
			.containsEntry(DayOfWeek.MONDAY, Instant.EPOCH);
	}

	@Test
	void keysThatShareAHashCodeAreRefused() {
		String points = IntStream.range(0, 2000)
			.mapToObj((i) -> "#{x => " + i + ", y => " + (-31 * i) + "}")
			.collect(Collectors.joining(",", "[", "]"));
		assertRefuses(points, new TypeReference<Set<Point>>() {
		}, "expected fewer keys that share one hash code");
		assertRefuses("#{" + points.substring(1, points.length() - 1).replace("}", "} => 1") + "}",
				new TypeReference<Map<Point, Integer>>() {
				}, "expected fewer keys");
	}

	@Test
	void errorsSayWhereAndStayShort() {
		assertRefuses("#{<<\"a b\">> => [#{x => 1, y => many}]}", new TypeReference<Map<String, List<Point>>>() {
		}, "expected an integer at [<<\"a b\">>][0].y, found many");
		assertRefuses("#{x => 1}", Point.class, "expected an integer at y, found nothing");
		assertThatExceptionOfType(BertBindingException.class)
			.isThrownBy(() -> read("<<\"" + "a".repeat(10_000) + "\">>", int.class))
			.satisfies((ex) -> assertThat(ex.getOriginalMessage()).hasSizeLessThan(120));
	}

	@Test
	void aCycleIsAnError() {
		List<Object> cycle = new ArrayList<>();
		cycle.add(Map.of("self", cycle));
		assertThatExceptionOfType(JacksonException.class).isThrownBy(() -> MAPPER.writeValueAsBytes(cycle))
			.withMessageContaining("max-depth");
		assertThatExceptionOfType(JacksonException.class).isThrownBy(() -> MAPPER.valueToTerm(cycle))
			.withMessageContaining("cyclic");
	}

}
