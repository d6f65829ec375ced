package io.bertgateway.jackson;

import java.io.DataInput;
import java.io.IOException;
import java.io.InputStream;
import java.io.NotSerializableException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;

import tools.jackson.core.ErrorReportConfiguration;
import tools.jackson.core.FormatSchema;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamWriteConstraints;
import tools.jackson.core.Version;
import tools.jackson.core.base.BinaryTSFactory;
import tools.jackson.core.io.ContentReference;
import tools.jackson.core.io.IOContext;
import tools.jackson.core.util.VersionUtil;

import io.bertgateway.core.BertReader;
import io.bertgateway.core.BertWriter;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.core.TermCursor;

/**
 * Makes the parsers and generators of a {@link BertMapper}. Input may hold several terms
 * one after another, each with its version byte; output gets each term once it is whole.
 */
public final class BertFactory extends BinaryTSFactory {

	static final Version VERSION = VersionUtil.parseVersion(BertFactory.class.getPackage().getImplementationVersion(),
			"io.bertgateway", "bert-jackson");

	private static final long serialVersionUID = 1L;

	private final transient BertReader reader;

	private final transient BertWriter writer;

	/** Creates a factory with the default limits that writes {@link Dialect#BERT}. */
	public BertFactory() {
		this(builder());
	}

	private BertFactory(Builder builder) {
		super(builder);
		this.reader = builder.reader;
		this.writer = builder.writer;
	}

	/** Returns a builder that starts from the defaults. */
	public static Builder builder() {
		return new Builder().limits(Limits.DEFAULT);
	}

	@Override
	public Builder rebuild() {
		return new Builder(this);
	}

	@Override
	public BertFactory copy() {
		return rebuild().build();
	}

	@Override
	public BertFactory snapshot() {
		return this;
	}

	@Override
	public Version version() {
		return VERSION;
	}

	@Override
	public String getFormatName() {
		return "BERT";
	}

	@Override
	public boolean canParseAsync() {
		return false;
	}

	@Override
	public boolean canUseSchema(FormatSchema schema) {
		return false;
	}

	Dialect dialect() {
		return this.writer.dialect();
	}

	Limits limits() {
		return this.reader.limits();
	}

	@Override
	protected JsonParser _createParser(ObjectReadContext context, IOContext io, InputStream in) {
		return parser(context, io, this.reader.cursor(in), in);
	}

	@Override
	protected JsonParser _createParser(ObjectReadContext context, IOContext io, byte[] bytes, int offset, int length) {
		return parser(context, io, this.reader.cursor(bytes, offset, length), bytes);
	}

	@Override
	protected JsonParser _createParser(ObjectReadContext context, IOContext io, DataInput input) {
		return _unsupported("BERT is read from bytes or an InputStream, not from a DataInput");
	}

	private JsonParser parser(ObjectReadContext context, IOContext io, TermCursor cursor, Object source) {
		return new BertParser(context, io, context.getStreamReadFeatures(this._streamReadFeatures),
				new Input(cursor, ReadConstraints.of(this._streamReadConstraints)), source, dialect());
	}

	@Override
	protected JsonGenerator _createGenerator(ObjectWriteContext context, IOContext io, OutputStream out) {
		TermSink sink = new OutputSink(this.writer.output(out));
		return new BertGenerator(context, io, context.getStreamWriteFeatures(this._streamWriteFeatures), sink, out,
				dialect());
	}

	/** Returns a generator that needs no closing, as it borrows no buffer. */
	BertGenerator generator(ObjectWriteContext context, TermSink sink, Dialect dialect) {
		IOContext io = new IOContext(this._streamReadConstraints, this._streamWriteConstraints,
				this._errorReportConfiguration, null, ContentReference.unknown(), false, null);
		return new BertGenerator(context, io, context.getStreamWriteFeatures(this._streamWriteFeatures), sink, null,
				dialect);
	}

	private void writeObject(ObjectOutputStream out) throws IOException {
		throw new NotSerializableException(getClass().getName());
	}

	/** Builds a {@link BertFactory}. */
	public static final class Builder extends DecorableTSFBuilder<BertFactory, Builder> {

		private BertReader reader = BertReader.create();

		private BertWriter writer = BertWriter.of(Dialect.BERT);

		private Builder() {
			super(StreamReadConstraints.defaults(), StreamWriteConstraints.defaults(),
					ErrorReportConfiguration.defaults(), 0, 0);
		}

		private Builder(BertFactory base) {
			super(base);
			this.reader = base.reader;
			this.writer = base.writer;
		}

		/** Sets the dialect to write. The default is {@link Dialect#BERT}. */
		public Builder dialect(Dialect dialect) {
			this.writer = this.writer.toBuilder().dialect(dialect).build();
			return this;
		}

		/** Sets the limits on what is read and written. */
		public Builder limits(Limits limits) {
			return reader(BertReader.builder().limits(limits).build());
		}

		/**
		 * Sets the reader, with its policies. Its limits also hold for what is written.
		 */
		public Builder reader(BertReader reader) {
			this.reader = reader;
			this.writer = this.writer.toBuilder().limits(reader.limits()).build();
			return streamWriteConstraints(
					StreamWriteConstraints.builder().maxNestingDepth(reader.limits().maxDepth()).build());
		}

		/** Sets zlib's level for what is written, from 0 (none, the default) to 9. */
		public Builder compression(int level) {
			this.writer = this.writer.toBuilder().compression(level).build();
			return this;
		}

		@Override
		public BertFactory build() {
			return new BertFactory(this);
		}

	}

}
