package io.bertgateway.core;

import java.util.Arrays;
import java.util.stream.IntStream;

import org.jspecify.annotations.Nullable;

/**
 * Sorts and checks the keys in a map's array of alternating keys and values.
 */
final class MapKeys {

	private static final int MAX_FILTERED = 24;

	private static final int GOLDEN_RATIO = 0x9E3779B9;

	private MapKeys() {
	}

	/** Returns a key that occurs twice, or null. */
	static @Nullable Term findDuplicate(Term[] entries) {
		if (entries.length > 2 * MAX_FILTERED) {
			return findByTable(entries);
		}
		// A filter of one bit for each hash spares most comparisons.
		long seen = 0;
		for (int i = 0; i < entries.length; i += 2) {
			Term key = entries[i];
			int hash = (key instanceof AtomTerm atom) ? atom.hashCode() : key.hashCode();
			long bit = 1L << ((hash * GOLDEN_RATIO) >>> 26);
			if ((seen & bit) != 0) {
				for (int earlier = 0; earlier < i; earlier += 2) {
					if (key.equals(entries[earlier])) {
						return key;
					}
				}
			}
			seen |= bit;
		}
		return null;
	}

	private static @Nullable Term findByTable(Term[] entries) {
		int size = entries.length / 2;
		int bits = Math.min(30, 33 - Integer.numberOfLeadingZeros(size - 1));
		int[] table = new int[1 << bits];
		int[] hashes = new int[size];
		long probesLeft = 4L * size;
		for (int i = 0; i < size; i++) {
			Term key = entries[2 * i];
			hashes[i] = key.hashCode();
			int slot = (hashes[i] * GOLDEN_RATIO) >>> (32 - bits);
			for (int sameHash = 0; table[slot] != 0; slot = (slot + 1) & (table.length - 1)) {
				int other = table[slot] - 1;
				if (hashes[other] == hashes[i]) {
					if (key.equals(entries[2 * other])) {
						return key;
					}
					sameHash++;
				}
				// Keys chosen to collide would make the table quadratic.
				if (--probesLeft < 0 || sameHash > 8) {
					return findBySorting(entries);
				}
			}
			table[slot] = i + 1;
		}
		return null;
	}

	private static @Nullable Term findBySorting(Term[] entries) {
		int[] order = sort(entries);
		for (int i = 1; i < order.length; i++) {
			if (entries[2 * order[i]].equals(entries[2 * order[i - 1]])) {
				return entries[2 * order[i]];
			}
		}
		return null;
	}

	/** Returns the entries without those whose key occurs again later. */
	static Term[] keepLast(Term[] entries) {
		int[] order = sort(entries);
		boolean[] replaced = new boolean[order.length];
		for (int i = 1; i < order.length; i++) {
			replaced[order[i - 1]] = entries[2 * order[i]].equals(entries[2 * order[i - 1]]);
		}
		return IntStream.range(0, entries.length)
			.filter((i) -> !replaced[i / 2])
			.mapToObj((i) -> entries[i])
			.toArray(Term[]::new);
	}

	/** Returns the indexes of the entries in map-key order. */
	static int[] sort(Term[] entries) {
		Integer[] indexes = new Integer[entries.length / 2];
		Arrays.setAll(indexes, (i) -> i);
		Arrays.sort(indexes, (left, right) -> TermOrder.MAP_KEY.compare(entries[2 * left], entries[2 * right]));
		int[] order = new int[indexes.length];
		Arrays.setAll(order, (i) -> indexes[i]);
		return order;
	}

}
