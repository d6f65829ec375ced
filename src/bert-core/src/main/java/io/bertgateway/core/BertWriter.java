package io.bertgateway.core;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Base64;
import java.util.Objects;

/**
 * Writes terms in the external term format, as a {@link Dialect} says. A writer is
 * immutable and safe to share. A term that is too deep or too large for its
 * {@link Limits} gives a {@link LimitExceededException}, and nothing is written.
 */
public final class BertWriter {

	private final Dialect dialect;

	private final Limits limits;

	private final int compression;

	private BertWriter(Builder builder) {
		this.dialect = builder.dialect;
		this.limits = builder.limits;
		this.compression = builder.compression;
	}

	/** Returns a writer with the default limits that does not compress. */
	public static BertWriter of(Dialect dialect) {
		return builder().dialect(dialect).build();
	}

	public static Builder builder() {
		return new Builder();
	}

	public Builder toBuilder() {
		return builder().dialect(this.dialect).limits(this.limits).compression(this.compression);
	}

	public Dialect dialect() {
		return this.dialect;
	}

	public Limits limits() {
		return this.limits;
	}

	int compression() {
		return this.compression;
	}

	public byte[] write(Term term) {
		TermEncoder encoder = new TermEncoder(this.limits);
		try {
			// Compression and a second attempt in version 1 both work on the buffer.
			encoder.defersLargeContents = this.compression == 0 && !this.dialect.version2();
			encode(term, encoder);
			return encoder.finish();
		}
		finally {
			encoder.release();
		}
	}

	public String writeBase64(Term term) {
		return Base64.getEncoder().encodeToString(write(term));
	}

	/** Writes the term with one call of the stream, and does not flush or close it. */
	public void write(Term term, OutputStream out) throws IOException {
		TermEncoder encoder = new TermEncoder(this.limits);
		try {
			encode(term, encoder);
			out.write(encoder.bytes, 0, encoder.size);
		}
		finally {
			encoder.release();
		}
	}

	/** Returns an output that hands each message to the stream, and never flushes it. */
	public TermOutput output(OutputStream out) {
		return new TermOutput(this, Objects.requireNonNull(out, "out"));
	}

	/** Returns an output for {@link TermOutput#toByteArray()}. */
	public TermOutput output() {
		return new TermOutput(this, null);
	}

	private void encode(Term term, TermEncoder encoder) {
		encoder.version(this.dialect);
		encoder.root(term, this.dialect, 0);
		if (encoder.hasAmbiguousFun) {
			// Every peer that speaks version 2 also reads version 1.
			Dialect version1 = this.dialect.toBuilder().version2(false).build();
			encoder.size = 0;
			encoder.version(version1);
			encoder.root(term, version1, 0);
		}
		if (this.compression > 0) {
			encoder.compress(this.compression);
		}
	}

	/**
	 * Builds a {@link BertWriter}.
	 */
	public static final class Builder {

		private Dialect dialect = Dialect.BERT;

		private Limits limits = Limits.DEFAULT;

		private int compression;

		private Builder() {
		}

		/** Sets the dialect, by default {@link Dialect#BERT}. */
		public Builder dialect(Dialect dialect) {
			this.dialect = Objects.requireNonNull(dialect, "dialect");
			return this;
		}

		/** Sets the limits, of which the size and the depth apply to writing. */
		public Builder limits(Limits limits) {
			this.limits = Objects.requireNonNull(limits, "limits");
			return this;
		}

		/**
		 * Sets zlib's level, from 0 (none, the default) to 9. As in Erlang, a term that
		 * would not shrink is written plain.
		 */
		public Builder compression(int level) {
			if (level < 0 || level > 9) {
				throw new IllegalArgumentException("The compression level is 0 to 9, not " + level);
			}
			this.compression = level;
			return this;
		}

		public BertWriter build() {
			return new BertWriter(this);
		}

	}

}
