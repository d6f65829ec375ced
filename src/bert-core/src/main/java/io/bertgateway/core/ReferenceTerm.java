package io.bertgateway.core;

import java.util.Arrays;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

/**
 * An Erlang reference. Its numbers are unsigned and have 32 bits.
 */
public final class ReferenceTerm implements Term {

	static final int MAX_WORDS = 5;

	private final AtomTerm node;

	private final int creation;

	final int[] words;

	/** Creates a reference of up to five words, the least significant first. */
	public ReferenceTerm(AtomTerm node, int creation, int... words) {
		if (words.length > MAX_WORDS) {
			throw new IllegalArgumentException("A reference has at most 5 words, not " + words.length);
		}
		this.node = Objects.requireNonNull(node, "node");
		this.creation = creation;
		this.words = words.clone();
	}

	public AtomTerm node() {
		return this.node;
	}

	public int creation() {
		return this.creation;
	}

	/** Returns a copy of the words, the least significant first. */
	public int[] words() {
		return this.words.clone();
	}

	/** Erlang takes missing high words for zero. */
	int word(int index) {
		return (index < this.words.length) ? this.words[index] : 0;
	}

	@Override
	public TermKind kind() {
		return TermKind.REFERENCE;
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof ReferenceTerm that && TermOrder.MAP_KEY.compare(this, that) == 0;
	}

	@Override
	public int hashCode() {
		return 31 * this.node.hashCode() + Arrays.hashCode(Arrays.copyOf(this.words, MAX_WORDS));
	}

	@Override
	public String toString() {
		return TermPrinter.print(this);
	}

}
