package io.bertgateway.jackson;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import org.junit.jupiter.api.Test;

import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.testing.Erlang;

import static io.bertgateway.jackson.Bindings.MAPPER;
import static org.assertj.core.api.Assertions.assertThat;

/** One value gives the same bytes on every run. */
class OrderTests {

	private static final Map<Integer, Integer> SHUFFLED = Map.of(300, 0, 17, 0, -4, 0, 1000, 0, 64, 0, 5, 0);

	private static final List<Integer> IN_ORDER = List.of(-4, 5, 17, 64, 300, 1000);

	private static void assertSameBytes(Object value, Object ordered) {
		for (Dialect dialect : Dialect.builtIn()) {
			BertMapper mapper = MAPPER.rebuild().dialect(dialect).build();
			assertThat(mapper.writeValueAsBytes(value)).isEqualTo(mapper.writeValueAsBytes(ordered))
				.isEqualTo(BertWriter.of(dialect).write(mapper.valueToTerm(value)));
		}
	}

	@Test
	void mapsWithoutAnOrderAreSorted() {
		assertSameBytes(
				List.of(SHUFFLED, new HashMap<>(SHUFFLED), new ConcurrentHashMap<>(SHUFFLED),
						Collections.unmodifiableMap(new HashMap<>(SHUFFLED))),
				Collections.nCopies(4, new TreeMap<>(SHUFFLED)));
		assertSameBytes(Map.of("b", SHUFFLED, "a", List.of()),
				new TreeMap<>(Map.of("b", new TreeMap<>(SHUFFLED), "a", List.of())));
	}

	@Test
	void setsWithoutAnOrderAreSorted() {
		assertSameBytes(List.of(Set.copyOf(IN_ORDER), new HashSet<>(IN_ORDER), SHUFFLED.keySet())
			.stream()
			.map(Numbers::new)
			.toList(), Collections.nCopies(3, new Numbers(new TreeSet<>(IN_ORDER))));
	}

	record Numbers(Set<Integer> all) {
	}

	record Open(@JsonAnyGetter Map<String, Integer> others) {
	}

	@Test
	void soAreTheEntriesOfAnAnyGetter() {
		Map<String, Integer> entries = Map.of("q", 0, "b", 0, "zz", 0, "a", 0, "k", 0, "ab", 0);
		assertSameBytes(new Open(entries), new Open(new TreeMap<>(entries)));
	}

	@Test
	void anOrderIsKept() {
		Map<Integer, Integer> linked = new LinkedHashMap<>();
		List.of(3, 1, 2).forEach((key) -> linked.put(key, 0));
		assertThat(MAPPER.writeValueAsBytes(linked))
			.isEqualTo(Erlang.bytes(131, 116, 0, 0, 0, 3, 97, 3, 97, 0, 97, 1, 97, 0, 97, 2, 97, 0));
		Bindings.assertWrites(new LinkedHashSet<>(List.of(3, 1, 2)), "[3,1,2]");
	}

}
