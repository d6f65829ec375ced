package io.bertgateway.rpc.internal.schema;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

import io.bertgateway.core.Dialect;

/**
 * Names the types that a part of the schema leads to. Forms of one origin that look the
 * same, as most classes do when read and when written, share a name.
 */
final class TypeNames {

	/** The plainest name goes to what callers receive without a view. */
	private static final Comparator<NamedType> PRECEDENCE = Comparator.comparing(NamedType::isInput)
		.thenComparing(NamedType::variety)
		.thenComparing((type) -> type.origin().id());

	private final Map<NamedType, String> names = new HashMap<>();

	private final SortedMap<String, NamedType> byName = new TreeMap<>();

	TypeNames(SchemaNode root) {
		List<NamedType> types = reachableFrom(root);
		types.sort(PRECEDENCE);
		Map<NamedType, Integer> groups = groupsOf(types);
		Map<String, Long> origins = types.stream()
			.map(NamedType::origin)
			.distinct()
			.collect(Collectors.groupingBy(NamedType.Origin::name, Collectors.counting()));
		Map<Integer, String> groupNames = new HashMap<>();
		for (NamedType type : types) {
			boolean ambiguous = origins.getOrDefault(type.origin().name(), 0L) > 1;
			this.names.put(type, groupNames.computeIfAbsent(groups.get(type), (group) -> takeName(type, ambiguous)));
		}
	}

	String nameOf(NamedType type) {
		return Objects.requireNonNull(this.names.get(type));
	}

	/** Returns the definitions, in the order of their names. */
	List<SchemaNode> definitions() {
		return this.byName.values().stream().map((type) -> type.definition().with("name", type)).toList();
	}

	private static List<NamedType> reachableFrom(SchemaNode root) {
		List<NamedType> found = new ArrayList<>();
		Set<NamedType> seen = new HashSet<>();
		for (int i = -1; i < found.size(); i++) {
			((i < 0) ? root : found.get(i).definition()).forEachNamedType((type) -> {
				if (seen.add(type)) {
					found.add(type);
				}
			});
		}
		return found;
	}

	/**
	 * Starts with a group for each origin, and splits groups whose members differ until
	 * none does. Unlike comparing two definitions, that ends for recursive types too.
	 */
	private static Map<NamedType, Integer> groupsOf(List<NamedType> types) {
		Map<NamedType, Integer> groups = groupBy(types, NamedType::origin);
		while (true) {
			Map<NamedType, Integer> coarser = groups;
			groups = groupBy(types, (type) -> List.of(type.origin(),
					type.definition().toTerm(Dialect.ERLANG, (other) -> String.valueOf(coarser.get(other)))));
			if (groups.equals(coarser)) {
				return groups;
			}
		}
	}

	private static Map<NamedType, Integer> groupBy(List<NamedType> types, Function<NamedType, Object> key) {
		Map<Object, Integer> numbers = new HashMap<>();
		Map<NamedType, Integer> groups = new HashMap<>();
		types.forEach((type) -> groups.put(type, numbers.computeIfAbsent(key.apply(type), (absent) -> numbers.size())));
		return groups;
	}

	private String takeName(NamedType type, boolean ambiguous) {
		String base = (ambiguous ? type.origin().qualifier() : "") + type.origin().name();
		String full = base + type.variety() + (type.isInput() ? "Input" : "");
		String name = this.byName.containsKey(base) ? full : base;
		for (int number = 2; this.byName.containsKey(name); number++) {
			name = full + number;
		}
		this.byName.put(name, type);
		return name;
	}

}
