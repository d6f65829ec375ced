package io.bertgateway.autoconfigure.codec;

import org.springframework.util.unit.DataSize;

/** The limits on one message, of which the mapper and the gateway each have a set. */
public abstract class MessageLimitsProperties {

	/** Largest message, also after inflating and base64. */
	private DataSize maxMessageSize = DataSize.ofMegabytes(32);

	/** Deepest nesting, in reading and in writing. */
	private int maxDepth = 512;

	/** Most terms in one message. */
	private long maxTerms = 4_000_000;

	/** Largest integer. */
	private DataSize maxIntegerSize = DataSize.ofKilobytes(64);

	public DataSize getMaxMessageSize() {
		return this.maxMessageSize;
	}

	public void setMaxMessageSize(DataSize maxMessageSize) {
		this.maxMessageSize = maxMessageSize;
	}

	public int getMaxDepth() {
		return this.maxDepth;
	}

	public void setMaxDepth(int maxDepth) {
		this.maxDepth = maxDepth;
	}

	public long getMaxTerms() {
		return this.maxTerms;
	}

	public void setMaxTerms(long maxTerms) {
		this.maxTerms = maxTerms;
	}

	public DataSize getMaxIntegerSize() {
		return this.maxIntegerSize;
	}

	public void setMaxIntegerSize(DataSize maxIntegerSize) {
		this.maxIntegerSize = maxIntegerSize;
	}

	protected final int maxIntegerBytes() {
		return (int) Math.min(this.maxIntegerSize.toBytes(), Integer.MAX_VALUE);
	}

}
