package io.bertgateway.core;

import java.io.InputStream;
import java.util.Base64;
import java.util.Objects;
import java.util.function.LongConsumer;

import org.jspecify.annotations.Nullable;

/**
 * Reads terms from the external term format, in any dialect. A reader is immutable and
 * safe to share. Bad input gives a {@link MalformedTermException}, and input past a limit
 * a {@link LimitExceededException}.
 */
public final class BertReader {

	private static final BertReader DEFAULT = builder().build();

	private final Limits limits;

	private BertReader(Builder builder) {
		this.limits = builder.limits;
	}

	/** Returns a reader with the default limits. */
	public static BertReader create() {
		return DEFAULT;
	}

	public static Builder builder() {
		return new Builder();
	}

	public Limits limits() {
		return this.limits;
	}

	/** Reads the one term that the bytes hold. */
	public Term read(byte[] bytes) {
		return read(bytes, 0, bytes.length);
	}

	/** Reads the one term that a range holds. The term keeps no hold on the array. */
	public Term read(byte[] bytes, int offset, int length) {
		return readWhole(bytes, offset, length, null);
	}

	/**
	 * Reads the one term that a range holds, and reports an estimate of the heap that
	 * this takes, in coarse steps, each before it is taken. The consumer may throw to
	 * stop the reading.
	 */
	public Term read(byte[] bytes, int offset, int length, LongConsumer allocation) {
		return readWhole(bytes, offset, length, allocation);
	}

	/** Reads a term from base64. White space around the text is ignored. */
	public Term readBase64(String text) {
		String stripped = text.strip();
		if (stripped.length() / 4 * 3L - 2 > this.limits.maxMessageSize()) {
			throw Limits.tooLarge(this.limits.maxMessageSize());
		}
		byte[] bytes;
		try {
			bytes = Base64.getDecoder().decode(stripped);
		}
		catch (IllegalArgumentException ex) {
			throw new MalformedTermException("The text is not base64", firstNonBase64(stripped));
		}
		return read(bytes);
	}

	/** Returns a cursor over the messages that the bytes hold. */
public TermCursor cursor(byte[] bytes) {
return cursor(bytes, 0, bytes.length);
}

/** Returns a cursor over the messages in a range, which must not change meanwhile. */
public TermCursor cursor(byte[] bytes, int offset, int length) {
Objects.checkFromIndexSize(offset, length, bytes.length);
return new TermCursor(new InputWindow(bytes, offset, offset + length, this.limits), this.limits);
}

/** Returns a cursor over the messages of a stream, which it reads ahead. */
public TermCursor cursor(InputStream in) {
return new TermCursor(new InputWindow(in::read, 0, this.limits), this.limits);
}

private static int firstNonBase64(String text) {
		int index = 0;
		while (index < text.length() && text.charAt(index) < 128 && (Character.isLetterOrDigit(text.charAt(index))
				|| text.charAt(index) == '+' || text.charAt(index) == '/')) {
			index++;
		}
		return index;
	}

	private Term readWhole(byte[] bytes, int offset, int length, @Nullable LongConsumer allocation) {
		Objects.checkFromIndexSize(offset, length, bytes.length);
		if (length > this.limits.maxMessageSize()) {
			throw Limits.tooLarge(this.limits.maxMessageSize());
		}
		TermDecoder decoder = decoder(bytes, offset, offset + length, 0, allocation);
		Term term = decoder.message();
		if (decoder.position < decoder.end) {
			throw decoder.malformed("The input goes on after the term", decoder.position);
		}
		return term;
	}

	TermDecoder decoder(byte[] bytes, int start, int end, long offset, @Nullable LongConsumer allocation) {
		return new TermDecoder(bytes, start, end, offset, this.limits, allocation);
	}

	/**
	 * Builds a {@link BertReader}.
	 */
	public static final class Builder {

		private Limits limits = Limits.DEFAULT;

		private Builder() {
		}

		public Builder limits(Limits limits) {
			this.limits = Objects.requireNonNull(limits, "limits");
			return this;
		}

		public BertReader build() {
			return new BertReader(this);
		}

	}

}
