package io.bertgateway.jackson;

import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;

import io.bertgateway.core.Term;

/**
 * Finds a key that a streamed map repeats. One instance serves many maps in turn, and
 * those of a list of records mostly have the keys of the one before, known to differ.
 */
final class SeenKeys {

	private static final int MAX_SCANNED = 32;

	private final Term[] first = new Term[MAX_SCANNED];

	/** How many of the first keys are known to differ from each other. */
	private int distinct;

	/** Sorted, since a sender can choose the hash codes. */
	private Set<Term> all = Set.of();

	/** Tells whether the key at an index differs from those before it. */
	boolean add(int index, Term key) {
		if (index >= MAX_SCANNED) {
			if (index == MAX_SCANNED) {
				this.all = new TreeSet<>(Arrays.asList(this.first));
			}
			return this.all.add(key);
		}
		if (index < this.distinct && this.first[index].equals(key)) {
			return true;
		}
		for (int i = 0; i < index; i++) {
			if (this.first[i].equals(key)) {
				return false;
			}
		}
		this.first[index] = key;
		this.distinct = index + 1;
		return true;
	}

}
