package io.bertgateway.core;

import java.util.Objects;

import org.jspecify.annotations.Nullable;

/**
 * Bounds on one message, which keep hostile input from taking the heap or the stack.
 */
public final class Limits {

	/** 32 MB, 512 levels, 4,000,000 terms and integers of 64 KB. */
	public static final Limits DEFAULT = builder().build();

	/**
	 * For trusted input. Only the depth is bounded, at 2,000 levels, so that comparing or
	 * printing a term that was read fits an ordinary thread's stack.
	 */
	public static final Limits NONE = builder().maxMessageSize(Long.MAX_VALUE)
		.maxDepth(2000)
		.maxTerms(Long.MAX_VALUE)
		.maxIntegerSize(Integer.MAX_VALUE)
		.build();

	/** A BigInteger holds fewer than 2^31 bits. */
	private static final int LARGEST_INTEGER_SIZE = (1 << 28) - 1;

	private final long maxMessageSize;

	private final int maxDepth;

	private final long maxTerms;

	private final int maxIntegerSize;

	private Limits(Builder builder) {
		this.maxMessageSize = builder.maxMessageSize;
		this.maxDepth = builder.maxDepth;
		this.maxTerms = builder.maxTerms;
		this.maxIntegerSize = builder.maxIntegerSize;
	}

	/** Returns a builder that starts from the defaults. */
	public static Builder builder() {
		return new Builder();
	}

	public Builder toBuilder() {
		return builder().maxMessageSize(this.maxMessageSize)
			.maxDepth(this.maxDepth)
			.maxTerms(this.maxTerms)
			.maxIntegerSize(this.maxIntegerSize);
	}

	/** Returns the most bytes in a message, also after inflating it. */
	public long maxMessageSize() {
		return this.maxMessageSize;
	}

	/** Returns how many containers may lie inside one another. */
	public int maxDepth() {
		return this.maxDepth;
	}

	/** Returns the most terms in a message. A list of bytes under tag 107 is one. */
	public long maxTerms() {
		return this.maxTerms;
	}

	/** Returns the most bytes in an integer's magnitude. */
	public int maxIntegerSize() {
		return this.maxIntegerSize;
	}

	/** Returns the most bytes in a message that has to fit an array. */
	int maxArraySize() {
		return (int) Math.min(this.maxMessageSize, Bytes.MAX_ARRAY);
	}

	/** Returns the offset that a message which starts at this one may not pass. */
	long endOfMessageAt(long offset) {
		return offset + Math.min(this.maxMessageSize, Long.MAX_VALUE - offset);
	}

	void checkIntegerSize(long size, long offset) {
		int max = Math.min(this.maxIntegerSize, LARGEST_INTEGER_SIZE);
		if (size > max) {
			throw exceeded("max-integer-size", "An integer has more than " + max + " bytes at offset " + offset);
		}
	}

	static LimitExceededException tooLarge(long max) {
		return exceeded("max-message-size", "The message has more than " + max + " bytes");
	}

	LimitExceededException tooDeep() {
		return exceeded("max-depth", "The term is nested more than " + this.maxDepth + " levels deep");
	}

	static LimitExceededException tooDeepForStack() {
		return exceeded("max-depth", "The term is nested too deeply for this thread's stack");
	}

	/** Returns how many more terms may be declared after a container's children. */
	long spendTerms(long termsLeft, long children, long offset) {
		if (children > termsLeft) {
			throw tooManyTerms(offset);
		}
		return termsLeft - children;
	}

	/** Like {@link #spendTerms}, for a container that lies inside so many others. */
	long admit(long termsLeft, long children, int depth, long offset) {
		long left = spendTerms(termsLeft, children, offset);
		if (depth >= this.maxDepth && children > 0) {
			throw tooDeep(offset);
		}
		return left;
	}

	private LimitExceededException tooDeep(long offset) {
		return exceeded("max-depth",
				"The term is nested more than " + this.maxDepth + " levels deep at offset " + offset);
	}

	private LimitExceededException tooManyTerms(long offset) {
		return exceeded("max-terms", "The message has more than " + this.maxTerms + " terms at offset " + offset);
	}

	static LimitExceededException exceeded(String limit, String problem) {
		return new LimitExceededException(limit, problem + " (" + limit + ")");
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof Limits that && this.maxMessageSize == that.maxMessageSize
				&& this.maxDepth == that.maxDepth && this.maxTerms == that.maxTerms
				&& this.maxIntegerSize == that.maxIntegerSize;
	}

	@Override
	public int hashCode() {
		return Objects.hash(this.maxMessageSize, this.maxDepth, this.maxTerms, this.maxIntegerSize);
	}

	@Override
	public String toString() {
		return "max-message-size=" + this.maxMessageSize + ", max-depth=" + this.maxDepth + ", max-terms="
				+ this.maxTerms + ", max-integer-size=" + this.maxIntegerSize;
	}

	/**
	 * Builds {@link Limits}. Every value must be positive.
	 */
	public static final class Builder {

		private long maxMessageSize = 32 * 1024 * 1024;

		private int maxDepth = 512;

		private long maxTerms = 4_000_000;

		private int maxIntegerSize = 64 * 1024;

		private Builder() {
		}

		public Builder maxMessageSize(long bytes) {
			this.maxMessageSize = positive("max-message-size", bytes);
			return this;
		}

		/**
		 * Sets the depth. Above 2,000, give larger stacks to the threads that compare or
		 * print the terms.
		 */
		public Builder maxDepth(int levels) {
			this.maxDepth = (int) positive("max-depth", levels);
			return this;
		}

		public Builder maxTerms(long count) {
			this.maxTerms = positive("max-terms", count);
			return this;
		}

		public Builder maxIntegerSize(int bytes) {
			this.maxIntegerSize = (int) positive("max-integer-size", bytes);
			return this;
		}

		public Limits build() {
			return new Limits(this);
		}

		private static long positive(String key, long value) {
			if (value <= 0) {
				throw new IllegalArgumentException(key + " must be positive, not " + value);
			}
			return value;
		}

	}

}
