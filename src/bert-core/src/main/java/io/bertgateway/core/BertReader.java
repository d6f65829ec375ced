package io.bertgateway.core;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Base64;
import java.util.EnumSet;
import java.util.Objects;
import java.util.function.Consumer;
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

	private final @Nullable ReadRules rules;

	private BertReader(Builder builder) {
		this.limits = builder.limits;
		this.rules = builder.rules.isEmpty() ? null : builder.rules.copy();
	}

	/** Returns a reader with the default limits. */
	public static BertReader create() {
		return DEFAULT;
	}

	public static Builder builder() {
		return new Builder();
	}

	public Builder toBuilder() {
		Builder builder = builder().limits(this.limits);
		if (this.rules != null) {
			builder.rules = this.rules.copy();
		}
		return builder;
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
		return readWhole(bytes, offset, length, 0, null);
	}

	/**
	 * Reads the one term that a range holds, and reports an estimate of the heap that
	 * this takes, in coarse steps, each before it is taken. The consumer may throw to
	 * stop the reading.
	 */
	public Term read(byte[] bytes, int offset, int length, LongConsumer allocation) {
		return readWhole(bytes, offset, length, 0, allocation);
	}

	/** Reads the one term that a stream holds up to its end. It stays open. */
	public Term read(InputStream in) throws IOException {
		byte[] bytes = in.readNBytes(this.limits.maxArraySize());
		if (bytes.length == this.limits.maxArraySize() && in.read() >= 0) {
			throw Limits.tooLarge(bytes.length);
		}
		return read(bytes);
	}

	/** Reads the term at the start of a range, and tells where the rest begins. */
	public FirstTerm readFirst(byte[] bytes, int offset, int length) {
		Objects.checkFromIndexSize(offset, length, bytes.length);
		int visible = Math.min(length, this.limits.maxArraySize());
		TermDecoder decoder = decoder(bytes, offset, offset + visible, 0, null);
		try {
			Term term = decoder.message();
			decoder.accepted(decoder.position - offset);
			return new FirstTerm(term, decoder.position);
		}
		catch (IncompleteTermException ex) {
			throw (visible < length) ? Limits.tooLarge(visible) : ex;
		}
	}

	/** Returns a reader for input that arrives in pieces. */
	public IncrementalReader incremental() {
		return new IncrementalReader(this);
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
		if (this.rules != null) {
			return cursor(new ByteArrayInputStream(bytes, offset, length));
		}
		return new TermCursor(new InputWindow(bytes, offset, offset + length, this.limits), this.limits);
	}

	/**
	 * Returns a cursor over the messages of a stream, which it reads ahead. If the reader
	 * has rules besides its limits, any of its cursors reads each message whole, and
	 * shows the result with the tags and offsets that it has in the dialect
	 * {@code erlang}.
	 */
	public TermCursor cursor(InputStream in) {
		if (this.rules != null) {
			return RuledSource.cursor(this, in);
		}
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

	Term readWhole(byte[] bytes, int offset, int length, long inputOffset, @Nullable LongConsumer allocation) {
		Objects.checkFromIndexSize(offset, length, bytes.length);
		if (length > this.limits.maxMessageSize()) {
			throw Limits.tooLarge(this.limits.maxMessageSize());
		}
		TermDecoder decoder = decoder(bytes, offset, offset + length, inputOffset, allocation);
		Term term = decoder.message();
		if (decoder.position < decoder.end) {
			throw decoder.malformed("The input goes on after the term", decoder.position);
		}
		decoder.accepted(length);
		return term;
	}

	private TermDecoder decoder(byte[] bytes, int start, int end, long offset, @Nullable LongConsumer allocation) {
		return (this.rules != null)
				? RuledDecoder.create(bytes, start, end, offset, this.limits, allocation, this.rules)
				: new TermDecoder(bytes, start, end, offset, this.limits, allocation);
	}

	/**
	 * A term that other bytes may follow.
	 *
	 * @param term the term
	 * @param end the index in the array of the first byte after it
	 */
	public record FirstTerm(Term term, int end) {
	}

	/**
	 * Builds a {@link BertReader}.
	 */
	public static final class Builder {

		private Limits limits = Limits.DEFAULT;

		private ReadRules rules = new ReadRules();

		private Builder() {
		}

		public Builder limits(Limits limits) {
			this.limits = Objects.requireNonNull(limits, "limits");
			return this;
		}

		public Builder atoms(AtomPolicy policy) {
			this.rules.atoms = Objects.requireNonNull(policy, "policy");
			return this;
		}

		/**
		 * Sets the rule for a tag. {@link Tag#COMPRESSED} is either allowed or refused.
		 */
		public Builder rule(Tag tag, TagRule rule) {
			if (tag == Tag.COMPRESSED && rule.action != TagRule.Action.ALLOW && rule.action != TagRule.Action.REFUSE) {
				throw new IllegalArgumentException("Compression can only be allowed or refused");
			}
			this.rules.tags.put(tag, Objects.requireNonNull(rule, "rule"));
			return this;
		}

		/**
		 * Sets the rule for all tags of a kind. An improper list has no tag of its own
		 * and is known only once it is built, so it is allowed, refused or dropped.
		 */
		public Builder rule(TermKind kind, TagRule rule) {
			if (kind == TermKind.IMPROPER_LIST) {
				if (rule.action == TagRule.Action.CALL) {
					throw new IllegalArgumentException("An improper list can only be allowed, refused or dropped");
				}
				this.rules.improperLists = rule;
			}
			Arrays.stream(Tag.values()).filter((tag) -> kind.equals(tag.kind)).forEach((tag) -> rule(tag, rule));
			return this;
		}

		/** Refuses integers outside the bounds, which are included. */
		public Builder integerRange(long min, long max) {
			return integerRange(BigInteger.valueOf(min), BigInteger.valueOf(max));
		}

		public Builder integerRange(BigInteger min, BigInteger max) {
			return range(TermKind.INTEGER, Term.integer(min), Term.integer(max));
		}

		/** Refuses floats outside the bounds, which are finite and included. */
		public Builder floatRange(double min, double max) {
			return range(TermKind.FLOAT, Term.floating(min), Term.floating(max));
		}

		/**
		 * Bounds the characters of an atom, the bytes of a binary or bit string, the
		 * elements of a tuple or of any list, or the entries of a map.
		 * @param kind {@code ATOM}, {@code BINARY}, {@code TUPLE}, {@code LIST} or
		 * {@code MAP}
		 */
		public Builder size(TermKind kind, int min, int max) {
			if (!EnumSet.of(TermKind.ATOM, TermKind.BINARY, TermKind.TUPLE, TermKind.LIST, TermKind.MAP)
				.contains(kind)) {
				throw new IllegalArgumentException("A size is for ATOM, BINARY, TUPLE, LIST or MAP, not " + kind);
			}
			return range(kind, Term.integer(min), Term.integer(max));
		}

		private Builder range(TermKind kind, Term min, Term max) {
			this.rules.ranges.put(kind, new ReadRules.Range(min, max));
			return this;
		}

		/** Tells a listener, on the reading thread, what each good message held. */
		public Builder statistics(Consumer<ReadStatistics> listener) {
			this.rules.statistics = Objects.requireNonNull(listener, "listener");
			return this;
		}

		public BertReader build() {
			return new BertReader(this);
		}

	}

}
