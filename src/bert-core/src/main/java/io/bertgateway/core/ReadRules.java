package io.bertgateway.core;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;

/**
 * All that a reader is told besides its limits. A reader holds a copy that never changes.
 */
final class ReadRules {

	final Map<Tag, TagRule> tags = new EnumMap<>(Tag.class);

	final Map<TermKind, Range> ranges = new EnumMap<>(TermKind.class);

	TagRule improperLists = TagRule.ALLOW;

	AtomPolicy atoms = AtomPolicy.KEEP;

	@Nullable Consumer<ReadStatistics> statistics;

	ReadRules copy() {
		ReadRules copy = new ReadRules();
		copy.tags.putAll(this.tags);
		copy.ranges.putAll(this.ranges);
		copy.improperLists = this.improperLists;
		copy.atoms = this.atoms;
		copy.statistics = this.statistics;
		return copy;
	}

	boolean isEmpty() {
		return this.tags.isEmpty() && this.ranges.isEmpty() && this.improperLists == TagRule.ALLOW
				&& this.atoms == AtomPolicy.KEEP && this.statistics == null;
	}

	/** Bounds, both included, on a number or on the size of another term. */
	record Range(Term min, Term max) {

		Range {
			if (TermOrder.STANDARD.compare(min, max) > 0) {
				throw new IllegalArgumentException("The range from " + min + " to " + max + " is empty");
			}
		}

		boolean contains(Term number) {
			return TermOrder.STANDARD.compare(this.min, number) <= 0
					&& TermOrder.STANDARD.compare(number, this.max) <= 0;
		}
	}

}
