package io.bertgateway.rpc.internal.schema;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;

/**
 * An immutable map of the schema. Its values are text, booleans, integers, terms, nodes,
 * {@link NamedType}s, which stand for their names, and lists of these.
 */
public final class SchemaNode {

	public static final SchemaNode EMPTY = new SchemaNode(Map.of());

	/** The type of a value about which nothing is known. */
	public static final SchemaNode ANY = ofKind("any");

	private final Map<String, Object> entries;

	private SchemaNode(Map<String, Object> entries) {
		this.entries = entries;
	}

	public static SchemaNode ofKind(String kind) {
		return EMPTY.with("kind", kind);
	}

	public static SchemaNode named(String name, String javaName) {
		return EMPTY.with("name", name).with("java_name", javaName);
	}

	/** Returns a copy with an entry, or without the key if the value is null. */
	public SchemaNode with(String key, @Nullable Object value) {
		Map<String, Object> changed = new LinkedHashMap<>(this.entries);
		changed.compute(key, (same, old) -> value);
		return new SchemaNode(changed);
	}

	/** Returns a copy with a key that is there only when it is true. */
	public SchemaNode withFlag(String key, boolean set) {
		return with(key, set ? true : null);
	}

	public SchemaNode describedAs(@Nullable String description) {
		return with("description", (description == null || description.isBlank()) ? null : description);
	}

	public @Nullable Object get(String key) {
		return this.entries.get(key);
	}

	/** Gives each type that this mentions, without looking into those. */
	void forEachNamedType(Consumer<NamedType> action) {
		this.entries.values().forEach((value) -> visit(value, action));
	}

	private static void visit(Object value, Consumer<NamedType> action) {
		if (value instanceof NamedType type) {
			action.accept(type);
		}
		else if (value instanceof SchemaNode node) {
			node.forEachNamedType(action);
		}
		else if (value instanceof List<?> list) {
			list.forEach((element) -> visit(element, action));
		}
	}

	Term toTerm(Dialect dialect, Function<NamedType, String> names) {
		List<Term> keysAndValues = new ArrayList<>();
		this.entries.forEach((key, value) -> {
			keysAndValues.add(dialect.keyTerm(key));
			keysAndValues.add(toTerm(value, dialect, names));
		});
		return Term.mapOf(keysAndValues.toArray(Term[]::new));
	}

	private static Term toTerm(Object value, Dialect dialect, Function<NamedType, String> names) {
		if (value instanceof SchemaNode node) {
			return node.toTerm(dialect, names);
		}
		if (value instanceof List<?> list) {
			return Term.list(list.stream().map((element) -> toTerm(element, dialect, names)).toList());
		}
		if (value instanceof NamedType type) {
			return Term.binary(names.apply(type));
		}
		if (value instanceof Boolean flag) {
			return dialect.booleanTerm(flag);
		}
		if (value instanceof Integer || value instanceof Long) {
			return Term.integer(((Number) value).longValue());
		}
		return (value instanceof Term term) ? term : Term.binary(value.toString());
	}

}
