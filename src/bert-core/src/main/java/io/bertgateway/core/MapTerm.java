package io.bertgateway.core;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

/**
 * A map. It keeps its entries in the order in which they were read or given, and that
 * order plays no part in equality.
 */
public final class MapTerm implements Term {

	/** The empty map. */
	public static final MapTerm EMPTY = new MapTerm(TermArrays.EMPTY);

	private static final int MAX_SCANNED = 32;

	/** A key, its value, the next key and so on. */
	final Term[] entries;

	/** Kept so that maps nested in keys are hashed once, not once for each level. */
	private int hash;

	private volatile int @Nullable [] keyOrder;

	MapTerm(Term[] entries) {
		this.entries = entries;
	}

	static MapTerm checked(Term[] entries) {
		if (entries.length % 2 != 0) {
			throw new IllegalArgumentException("The last key of the map has no value");
		}
		Term duplicate = MapKeys.findDuplicate(entries);
		if (duplicate != null) {
			throw new IllegalArgumentException("The map has the key " + duplicate.toString(60) + " twice");
		}
		return new MapTerm(entries);
	}

	public int size() {
		return this.entries.length / 2;
	}

	public boolean isEmpty() {
		return this.entries.length == 0;
	}

	public Term keyAt(int index) {
		return this.entries[2 * Objects.checkIndex(index, size())];
	}

	public Term valueAt(int index) {
		return this.entries[2 * Objects.checkIndex(index, size()) + 1];
	}

	/** Returns the value of a key, or null if the map lacks it. */
	public @Nullable Term get(Term key) {
		if (size() > MAX_SCANNED) {
			return search(key);
		}
		for (int i = 0; i < this.entries.length; i += 2) {
			if (key.equals(this.entries[i])) {
				return this.entries[i + 1];
			}
		}
		return null;
	}

	/** Returns a modifiable copy of the entries, in their order. */
	public Map<Term, Term> toMap() {
		Map<Term, Term> map = new LinkedHashMap<>();
		for (int i = 0; i < this.entries.length; i += 2) {
			map.put(this.entries[i], this.entries[i + 1]);
		}
		return map;
	}

	/** Returns an equal map whose entries are in {@link TermOrder#MAP_KEY} order. */
	public MapTerm sorted() {
		int[] order = keyOrder();
		Term[] sorted = new Term[this.entries.length];
		for (int i = 0; i < order.length; i++) {
			sorted[2 * i] = keyAt(order[i]);
			sorted[2 * i + 1] = valueAt(order[i]);
		}
		return new MapTerm(sorted);
	}

	private @Nullable Term search(Term key) {
		int[] order = keyOrder();
		int low = 0;
		int high = order.length - 1;
		while (low <= high) {
			int middle = (low + high) >>> 1;
			int comparison = TermOrder.MAP_KEY.compare(keyAt(order[middle]), key);
			if (comparison == 0) {
				return valueAt(order[middle]);
			}
			if (comparison < 0) {
				low = middle + 1;
			}
			else {
				high = middle - 1;
			}
		}
		return null;
	}

	/** Returns the indexes of the entries in the order of their keys. */
	int[] keyOrder() {
		int[] order = this.keyOrder;
		if (order == null) {
			order = MapKeys.sort(this.entries);
			this.keyOrder = order;
		}
		return order;
	}

	@Override
	public TermKind kind() {
		return TermKind.MAP;
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof MapTerm that && TermOrder.MAP_KEY.compare(this, that) == 0;
	}

	@Override
	public int hashCode() {
		int hash = this.hash;
		if (hash == 0) {
			for (int i = 0; i < this.entries.length; i += 2) {
				hash += (31 * this.entries[i].hashCode()) ^ this.entries[i + 1].hashCode();
			}
			hash = (hash != 0) ? hash : 1;
			this.hash = hash;
		}
		return hash;
	}

	@Override
	public String toString() {
		return TermPrinter.print(this);
	}

}
