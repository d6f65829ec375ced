package io.bertgateway.core.internal;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.Spliterator;

/**
 * Tells the collections whose order means something from those whose order comes from
 * hash codes, and may differ on the next run.
 */
public final class IterationOrder {

	private IterationOrder() {
	}

	public static boolean isDefined(Map<?, ?> map) {
		return map.size() < 2 || map instanceof LinkedHashMap || map instanceof SortedMap || map instanceof EnumMap
				|| !(map instanceof HashMap || isFromTheJdk(map)) || isOrdered(map.entrySet());
	}

	public static boolean isDefined(Set<?> set) {
		return set.size() < 2 || set instanceof SortedSet || set instanceof EnumSet
				|| !(set instanceof HashSet || isFromTheJdk(set)) || isOrdered(set);
	}

	/** Other libraries often have an order and do not report it. */
	private static boolean isFromTheJdk(Object collection) {
		return collection.getClass().getName().startsWith("java.util.");
	}

	private static boolean isOrdered(Set<?> set) {
		return set.spliterator().hasCharacteristics(Spliterator.ORDERED);
	}

}
