package io.bertgateway.core;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * What one message held.
 *
 * @param size its bytes as they came, so before any inflating
 * @param depth how many containers enclose its innermost term
 * @param tags how many terms started with each tag. The end of a list, the parts of a pid
 * or the like, and the contents of a term that was not built are not counted.
 * @see BertReader.Builder#statistics(Consumer)
 */
public record ReadStatistics(int size, int depth, Map<Tag, Integer> tags) {

	public ReadStatistics {
		tags = Collections.unmodifiableMap(new TreeMap<>(tags));
	}

	public int count(Tag tag) {
		return this.tags.getOrDefault(tag, 0);
	}

	/** Returns how many terms started with any tag of a kind. */
	public int count(TermKind kind) {
		return this.tags.entrySet()
			.stream()
			.filter((entry) -> entry.getKey().kind == kind)
			.mapToInt(Map.Entry::getValue)
			.sum();
	}
}
