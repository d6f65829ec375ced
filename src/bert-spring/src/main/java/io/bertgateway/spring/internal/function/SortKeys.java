package io.bertgateway.spring.internal.function;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.UnaryOperator;

import org.springframework.data.domain.Sort;

/** A {@code Sort} as REST spells it: {@code name,desc,ignorecase} for each key. */
public final class SortKeys {

	private static final Map<String, UnaryOperator<Sort.Order>> MODIFIERS = Map.of("asc",
			(order) -> order.with(Sort.Direction.ASC), "desc", (order) -> order.with(Sort.Direction.DESC), "ignorecase",
			Sort.Order::ignoreCase, "nullsfirst", Sort.Order::nullsFirst, "nullslast", Sort.Order::nullsLast);

	private SortKeys() {
	}

	public static List<String> format(Sort sort) {
		return sort.map((order) -> order.getProperty() + (order.isAscending() ? ",asc" : ",desc")
				+ (order.isIgnoreCase() ? ",ignorecase" : "") + switch (order.getNullHandling()) {
					case NULLS_FIRST -> ",nullsfirst";
					case NULLS_LAST -> ",nullslast";
					case NATIVE -> "";
				})
			.toList();
	}

	/**
	 * Reads one key.
	 * @throws IllegalArgumentException if it is not a property and its modifiers
	 */
	public static Sort.Order parse(String key) {
		String[] words = key.split(",", MODIFIERS.size());
		if (words[0].isBlank()) {
			throw new IllegalArgumentException("a sort key starts with a property");
		}
		Sort.Order order = Sort.Order.by(words[0].strip());
		for (int i = 1; i < words.length; i++) {
			UnaryOperator<Sort.Order> modifier = MODIFIERS.get(words[i].strip().toLowerCase(Locale.ROOT));
			if (modifier == null) {
				throw new IllegalArgumentException("only " + String.join(", ", new TreeSet<>(MODIFIERS.keySet()))
						+ " may follow a sort key's property");
			}
			order = modifier.apply(order);
		}
		return order;
	}

}
