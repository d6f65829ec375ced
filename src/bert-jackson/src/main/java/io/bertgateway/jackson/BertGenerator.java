package io.bertgateway.jackson;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.Base64Variant;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.SerializableString;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.TreeNode;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.filter.FilteringGeneratorDelegate;
import tools.jackson.core.io.IOContext;
import tools.jackson.core.util.JsonGeneratorDelegate;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermKind;

/**
 * Turns Jackson's tokens into terms. A custom serializer that needs an exact term, such
 * as an atom or a tuple, writes one with {@code generator.writePOJO(term)}.
 */
final class BertGenerator extends GeneratorDefaults {

	private final TermSink output;

	/** The output, or a tree while a container is collected to be reshaped. */
	private TermSink sink;

	private final @Nullable OutputStream out;

	private final int maxDepth;

	private WriteFrame frame;

	private @Nullable Object announced;

	private ClassForm announcedForm = ClassForm.BARE_TUPLE;

	private @Nullable Object unordered;

	private boolean constantsAsAtoms;

	BertGenerator(ObjectWriteContext context, IOContext io, int features, TermSink sink, @Nullable OutputStream out,
			Dialect dialect) {
		super(context, io, features);
		this.output = sink;
		this.sink = sink;
		this.out = out;
		this.maxDepth = streamWriteConstraints().getMaxNestingDepth();
		this.frame = new WriteFrame(null, dialect);
	}

	/** Returns the generator of ours that receives the tokens, if one does. */
	static @Nullable BertGenerator behind(JsonGenerator generator) {
		if (generator instanceof BertGenerator ours) {
			return ours;
		}
		// A filter must see every token, so nothing may be written past it.
		return (generator instanceof JsonGeneratorDelegate wrapper && !(wrapper instanceof FilteringGeneratorDelegate))
				? behind(wrapper.delegate()) : null;
	}

	/** Gives the container that will be started for this value another form. */
	void announce(Object value, ClassForm form) {
		this.announced = value;
		this.announcedForm = form;
	}

	/** Has the map that will be started for this bean sorted. */
	void announceUnordered(Object bean) {
		this.unordered = bean;
	}

	void constantsAsAtoms(boolean asAtoms) {
		this.constantsAsAtoms = asAtoms;
	}

	/** Makes the next value the key of an entry. */
	BertGenerator startKey(@Nullable String name) {
		startEntry(name, 2);
		return this;
	}

	private void startEntry(@Nullable String name, int terms) {
		if (!this.frame.startEntry(name, terms)) {
			throw _constructWriteException("Cannot write a name where a value is due");
		}
	}

	@Override
	public JsonGenerator writeName(SerializableString name) {
		return writeKey(name.getValue(), this.frame.dialect.keys() == Dialect.Keys.ATOM);
	}

	// An Erlang VM never frees an atom, so names that are data do not become atoms.
	@Override
	public JsonGenerator writeName(String name) {
		Object owner = this.frame.currentValue();
		return writeKey(name,
				this.frame.dialect.keys() == Dialect.Keys.ATOM && !(owner instanceof TreeNode || owner instanceof Map));
	}

	private JsonGenerator writeKey(String name, boolean asAtom) {
		startEntry(name, 1);
		if (asAtom) {
			this.sink.atom(NameAtoms.of(name));
		}
		else {
			this.sink.string(name);
		}
		return this;
	}

	@Override
	public JsonGenerator writePropertyId(long id) {
		return startKey(Long.toString(id)).writeNumber(id);
	}

	@Override
	public JsonGenerator writeStartArray(@Nullable Object value) {
		ClassForm form = formOf(value);
		start((form != null) ? TermKind.TUPLE : TermKind.LIST, value);
		if (form != null && form.tag() != null) {
			this.sink.term(form.tag());
		}
		return this;
	}

	@Override
	public JsonGenerator writeStartObject(@Nullable Object value) {
		ClassForm form = formOf(value);
		start(TermKind.MAP, value);
		if (form != null && form.tag() != null) {
			this.sink.term(ClassForm.STRUCT_KEY);
			this.sink.term(form.tag());
		}
		return this;
	}

	private @Nullable ClassForm formOf(@Nullable Object value) {
		if (value == null || value != this.announced) {
			return null;
		}
		this.announced = null;
		return this.announcedForm;
	}

	private void start(TermKind kind, @Nullable Object value) {
		_verifyValueWrite("a container");
		if (this.frame.getNestingDepth() > this.maxDepth) {
			throw new StreamConstraintsException(
					"The value is cyclic, or nested more than " + this.maxDepth + " levels deep (max-depth)");
		}
		this.frame = this.frame.enter(kind == TermKind.MAP, value);
		this.frame.reshape = reshaping(kind, value);
		if (this.frame.reshape != null) {
			this.frame.outerSink = this.sink;
			this.sink = new TreeSink();
		}
		this.sink.start(kind);
	}

	private @Nullable UnaryOperator<Term> reshaping(TermKind kind, @Nullable Object value) {
		if (kind == TermKind.LIST && writesStructs() && value instanceof Set) {
			return ElixirValues::toMapSet;
		}
		boolean announcedSo = kind == TermKind.MAP && value != null && value == this.unordered;
		return (announcedSo || Unordered.is(value, kind)) ? Unordered::sort : null;
	}

	boolean writesStructs() {
		return this.frame.dialect.elixirStructs();
	}

	@Override
	public JsonGenerator writeEndArray() {
		return end(this.frame.inArray(), "an array");
	}

	@Override
	public JsonGenerator writeEndObject() {
		return end(this.frame.inObject() && this.frame.isBetweenEntries(), "an object");
	}

	private JsonGenerator end(boolean allowed, String what) {
		WriteFrame outer = this.frame.getParent();
		if (!allowed || outer == null) {
			throw _constructWriteException("Cannot end " + what + " here");
		}
		WriteFrame ended = this.frame;
		this.frame = outer;
		try {
			this.sink.end();
		}
		catch (IllegalArgumentException ex) {
			throw Failures.ofWriting(ex);
		}
		if (ended.reshape != null) {
			Term reshaped = ended.reshape.apply(((TreeSink) this.sink).result());
			this.sink = Objects.requireNonNull(ended.outerSink);
			this.sink.term(reshaped);
		}
		return this;
	}

	JsonGenerator writeTerm(Term term) {
		_verifyValueWrite("a term");
		this.sink.term(term);
		return this;
	}

	@Override
	public JsonGenerator writeString(@Nullable String text) {
		if (text == null) {
			return writeNull();
		}
		if (this.constantsAsAtoms) {
			return writeTerm(NameAtoms.of(text));
		}
		_verifyValueWrite("a string");
		this.sink.string(text);
		return this;
	}

	@Override
	public JsonGenerator writeBinary(Base64Variant variant, byte @Nullable [] bytes, int offset, int length) {
		return (bytes != null) ? writeTerm(Term.binary(bytes, offset, length)) : writeNull();
	}

	@Override
	public int writeBinary(Base64Variant variant, InputStream data, int length) {
		try {
			byte[] bytes = (length < 0) ? data.readAllBytes() : data.readNBytes(length);
			if (bytes.length < length) {
				throw _constructWriteException("The stream ended after " + bytes.length + " of " + length + " bytes");
			}
			writeBinary(bytes);
			return bytes.length;
		}
		catch (IOException ex) {
			throw _wrapIOFailure(ex);
		}
	}

	@Override
	public JsonGenerator writeNumber(long value) {
		_verifyValueWrite("a number");
		this.sink.integer(value);
		return this;
	}

	@Override
	public JsonGenerator writeNumber(@Nullable BigInteger value) {
		return (value != null) ? writeTerm(Term.integer(value)) : writeNull();
	}

	@Override
	public JsonGenerator writeNumber(@Nullable BigDecimal value) {
		return (value != null && writesStructs()) ? writeTerm(ElixirValues.toDecimal(value)) : super.writeNumber(value);
	}

	@Override
	public JsonGenerator writeNumber(double value) {
		if (!Double.isFinite(value)) {
			throw _constructWriteException("Erlang has no float for " + value);
		}
		_verifyValueWrite("a number");
		this.sink.floating(value);
		return this;
	}

	@Override
	public JsonGenerator writeBoolean(boolean value) {
		if (this.frame.dialect.complexBooleans()) {
			return writeTerm(this.frame.dialect.booleanTerm(value));
		}
		_verifyValueWrite("a boolean");
		this.sink.atom(value ? AtomTerm.TRUE : AtomTerm.FALSE);
		return this;
	}

	@Override
	public JsonGenerator writeNull() {
		return writeTerm(this.frame.dialect.nullTerm());
	}

	@Override
	public JsonGenerator writeEmbeddedObject(@Nullable Object value) {
		if (value instanceof Instant instant) {
			return writeTerm(writesStructs() ? Calendars.toStruct(instant) : ComplexTypes.time(instant));
		}
		return (value instanceof Term term) ? writeTerm(term) : super.writeEmbeddedObject(value);
	}

	@Override
	public JsonGenerator writePOJO(@Nullable Object value) {
		return (value instanceof Term || value instanceof Instant) ? writeEmbeddedObject(value)
				: super.writePOJO(value);
	}

	@Override
	protected void _verifyValueWrite(String what) {
		if (!this.frame.startValue()) {
			throw _constructWriteException("Cannot write " + what + " where a name is due");
		}
	}

	@Override
	public WriteFrame streamWriteContext() {
		return this.frame;
	}

	@Override
	public @Nullable Object streamWriteOutputTarget() {
		return this.out;
	}

	@Override
	public void flush() {
		try {
			if (this.out != null && isEnabled(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)) {
				this.out.flush();
			}
		}
		catch (IOException ex) {
			throw _wrapIOFailure(ex);
		}
	}

	// A term that was left unfinished is dropped: closing it would pass off a part as
	// whole.
	@Override
	protected void _closeInput() throws IOException {
		if (this.out != null
				&& (this._ioContext.isResourceManaged() || isEnabled(StreamWriteFeature.AUTO_CLOSE_TARGET))) {
			this.out.close();
		}
		else {
			flush();
		}
	}

	@Override
	protected void _releaseBuffers() {
		this.output.release();
	}

}
