package io.bertgateway.jackson;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.io.IOContext;
import tools.jackson.core.util.JsonParserDelegate;
import tools.jackson.databind.DeserializationContext;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.FloatTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.RecordTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermToken;
import io.bertgateway.core.TupleTerm;

/**
 * Presents terms as Jackson's tokens. Maps and dicts are objects; lists and tuples are
 * arrays; atoms and binaries of text are strings; and what JSON has no word for is an
 * embedded object. Bytes are streamed, but for the values that someone asks for as terms.
 */
final class BertParser extends ScalarAccess {

	private static final int MAX_PRINTED_KEY = 200;

	private final @Nullable Input input;

	private final @Nullable Object source;

	/** The parser of the whole message, which those of keys and buffered values share. */
	private final BertParser origin;

	private ReadFrame frame;

	/** The current key or value, or null if it has not been built from the input. */
	private @Nullable Term term;

	private boolean keyIsText;

	private @Nullable Term lastNull;

	private @Nullable BertParser lastOnKey;

	BertParser(ObjectReadContext context, IOContext io, int features, Input input, Object source, Dialect dialect) {
		super(context, io, features);
		this.input = input;
		this.source = source;
		this.origin = this;
		this.frame = new ReadFrame(null, dialect);
		this.frame.streamed = true;
	}

	private BertParser(Term term, Dialect dialect, ObjectReadContext context, @Nullable BertParser origin) {
		super(context);
		this.input = null;
		this.source = null;
		this.origin = (origin != null) ? origin : this;
		this.frame = new ReadFrame(null, dialect);
		this.term = term;
	}

	static BertParser over(Term term, Dialect dialect, ObjectReadContext context) {
		return new BertParser(term, dialect, context, null);
	}

	/** Returns a parser for a part of this one's input. */
	BertParser child(Term part, Dialect dialect) {
		return new BertParser(part, dialect, this._objectReadContext, this.origin);
	}

	/** Returns the parser of ours that supplies the current token, if one does. */
	static @Nullable BertParser behind(@Nullable JsonParser parser) {
		if (parser instanceof BertParser ours) {
			return ours;
		}
		return (parser instanceof JsonParserDelegate wrapper) ? behind(wrapper.delegate()) : null;
	}

	/** Returns the term behind the latest null, as Jackson passes no parser for one. */
	static @Nullable Term lastNull(DeserializationContext context) {
		BertParser parser = behind(context.getParser());
		return (parser != null) ? parser.origin.lastNull : null;
	}

	/** Returns the parser that is on this key, as Jackson passes only the name. */
	static @Nullable BertParser onKey(DeserializationContext context, String name) {
		BertParser parser = behind(context.getParser());
		BertParser last = (parser != null) ? parser.origin.lastOnKey : null;
		return (last != null && last.hasToken(JsonToken.PROPERTY_NAME) && last.text.equals(name)) ? last : null;
	}

	@Override
	public @Nullable JsonToken nextToken() {
		JsonToken token = this.frame.streamed ? nextFromInput(input()) : nextFromTerms();
		return _nullSafeUpdateToken(token);
	}

	private Input input() {
		return Objects.requireNonNull(this.input);
	}

	private @Nullable JsonToken nextFromTerms() {
		ReadFrame frame = this.frame;
		if (frame.valueDue) {
			frame.valueDue = false;
			return value(frame.value());
		}
		if (frame.inObject()) {
			Term key = frame.nextKey();
			return (key != null) ? key(key) : leave();
		}
		if (frame.inArray()) {
			Term element = frame.nextElement();
			return (element != null) ? value(element) : leave();
		}
		frame.countElement();
		return (frame.getCurrentIndex() == 0) ? value(peekTerm()) : null;
	}

	private @Nullable JsonToken nextFromInput(Input input) {
		ReadFrame frame = this.frame;
		TermToken token = this._closed ? null : input.next();
		if (token == null) {
			return null;
		}
		if (frame.valueDue) {
			frame.valueDue = false;
			return value(token, input);
		}
		if (token.isEnd()) {
			return leave();
		}
		if (!frame.inObject()) {
			frame.countElement();
			return value(token, input);
		}
		Term key = (token == TermToken.ATOM) ? input.atom() : input.term();
		if (!frame.countStreamedKey(key)) {
			throw input.repeated(key);
		}
		return key(key);
	}

	private JsonToken key(Term key) {
		String name = (key instanceof AtomTerm atom) ? atom.name() : Texts.of(key);
		this.keyIsText = name != null;
		this.term = key;
		this.text = (name != null) ? name : key.toString(MAX_PRINTED_KEY);
		this.frame.name = this.text;
		this.frame.valueDue = true;
		if (this.origin.lastOnKey != this) {
			this.origin.lastOnKey = this;
		}
		return JsonToken.PROPERTY_NAME;
	}

	private JsonToken value(TermToken token, Input input) {
		this.term = null;
		// A list at the top is still streamed, for those who read it element by element.
		if (input.isConstrained() && token != TermToken.LIST_TAIL
				&& !(token == TermToken.START_LIST && this.frame.inRoot())) {
			return value(input.term());
		}
		if (token == TermToken.BINARY) {
			return textOrEmbedded(input.text());
		}
		return switch (token) {
			case INTEGER -> JsonToken.VALUE_NUMBER_INT;
			case START_MAP -> enter(this.frame.streamedObject());
			case START_LIST -> enter(this.frame.streamedArray());
			case START_TUPLE -> input.isComplex() ? value(input.term()) : enter(this.frame.streamedArray());
			case LIST_TAIL -> throw BertBindingException.expectedButFound("a proper list", "an improper one");
			default -> value(input.term());
		};
	}

	private JsonToken value(Term value) {
		this.term = value;
		if (value instanceof IntegerTerm) {
			return JsonToken.VALUE_NUMBER_INT;
		}
		if (value instanceof BinaryTerm binary) {
			return textOrEmbedded(binary.textOrNull());
		}
		if (value instanceof AtomTerm atom) {
			return atom(atom);
		}
		if (value instanceof MapTerm map) {
			return enter(this.frame.object(map, dialect().insideMap()));
		}
		if (value instanceof ListTerm list) {
			return enter(this.frame.array(list.elements()));
		}
		if (value instanceof TupleTerm tuple) {
			return ComplexTypes.isComplex(tuple) ? complex(tuple) : enter(this.frame.array(tuple.elements()));
		}
		return (value instanceof FloatTerm) ? JsonToken.VALUE_NUMBER_FLOAT : JsonToken.VALUE_EMBEDDED_OBJECT;
	}

	private JsonToken atom(AtomTerm atom) {
		this.text = atom.name();
		if (atom.equals(AtomTerm.TRUE)) {
			return JsonToken.VALUE_TRUE;
		}
		if (atom.equals(AtomTerm.FALSE)) {
			return JsonToken.VALUE_FALSE;
		}
		return Constants.isNull(this.text) ? nullToken(atom) : JsonToken.VALUE_STRING;
	}

	private JsonToken complex(TupleTerm tuple) {
		if (ComplexTypes.isDict(tuple)) {
			return enter(this.frame.object(ComplexTypes.toMap(tuple), dialect().insideMap()));
		}
		if (ComplexTypes.NIL.equals(tuple)) {
			return dialect().complexEmptyList() ? enter(this.frame.array(List.of())) : nullToken(tuple);
		}
		Boolean flag = Constants.booleanOf(tuple);
		if (flag != null) {
			return flag ? JsonToken.VALUE_TRUE : JsonToken.VALUE_FALSE;
		}
		return textOrEmbedded(Texts.of(tuple));
	}

	private JsonToken nullToken(Term value) {
		this.origin.lastNull = value;
		return JsonToken.VALUE_NULL;
	}

	private JsonToken textOrEmbedded(@Nullable String string) {
		if (string == null) {
			return JsonToken.VALUE_EMBEDDED_OBJECT;
		}
		this.text = string;
		return JsonToken.VALUE_STRING;
	}

	private JsonToken enter(ReadFrame inner) {
		this.frame = inner;
		return inner.inObject() ? JsonToken.START_OBJECT : JsonToken.START_ARRAY;
	}

	private JsonToken leave() {
		ReadFrame inner = this.frame;
		this.frame = Objects.requireNonNull(inner.getParent());
		this.term = inner.inObject() ? MapTerm.EMPTY : ListTerm.EMPTY;
		return inner.inObject() ? JsonToken.END_OBJECT : JsonToken.END_ARRAY;
	}

	private boolean isOnStart() {
		return this._currToken == JsonToken.START_OBJECT || this._currToken == JsonToken.START_ARRAY;
	}

	@Override
	public JsonParser skipChildren() {
		if (isOnStart()) {
			if (this.frame.streamed) {
				input().skip();
			}
			this._currToken = leave();
		}
		return this;
	}

	boolean isOnValue() {
		return isOnStart() || (this._currToken != null && this._currToken.isScalarValue());
	}

	boolean isKeyText() {
		return this.keyIsText;
	}

	/** Returns the conventions that hold inside the innermost open container. */
	Dialect dialect() {
		return this.frame.dialect;
	}

	/**
	 * Returns the current key or value as it was sent. It may show a list to be improper.
	 */
	@Override
	Term peekTerm() {
		Term current = this.term;
		if (current == null) {
			current = input().term();
			if (isOnStart()) {
				leave();
				this._currToken = value(current);
			}
			this.term = current;
		}
		return current;
	}

	/** Returns the current value as it was sent, and moves to its last token. */
	Term readTerm() {
		Term current = peekTerm();
		skipChildren();
		this.term = current;
		return current;
	}

	void presentAsText(String string) {
		readTerm();
		this._currToken = textOrEmbedded(string);
	}

	void presentAsArray(List<Term> elements) {
		readTerm();
		this._currToken = enter(this.frame.array(elements));
	}

	/**
	 * Makes the current value an object if it is a property list or a native record, and
	 * tells if it was.
	 */
	boolean presentAsObject() {
		MapTerm map = hasToken(JsonToken.START_ARRAY) ? Proplists.toMap(peekTerm()) : nativeFields();
		if (map != null) {
			readTerm();
			this._currToken = enter(this.frame.object(map, dialect()));
		}
		return map != null;
	}

	/** Returns the fields of the current value if it is a native record. */
	@Nullable MapTerm nativeFields() {
		return (hasToken(JsonToken.VALUE_EMBEDDED_OBJECT) && peekTerm() instanceof RecordTerm nativeRecord)
				? nativeRecord.fields() : null;
	}

	@Override
	public ReadFrame streamReadContext() {
		return this.frame;
	}

	@Override
	public @Nullable String currentName() {
		if (this._currToken == JsonToken.PROPERTY_NAME) {
			return this.text;
		}
		ReadFrame parent = this.frame.getParent();
		return (parent != null && isOnStart()) ? parent.name : this.frame.name;
	}

	@Override
	public @Nullable Object currentValue() {
		return this.frame.currentValue();
	}

	@Override
	public void assignCurrentValue(@Nullable Object value) {
		this.frame.assignCurrentValue(value);
	}

	@Override
	public TokenStreamLocation currentTokenLocation() {
		return currentLocation();
	}

	@Override
	public TokenStreamLocation currentLocation() {
		return (this.input != null)
				? new TokenStreamLocation(this._ioContext.contentReference(), this.input.offset(), -1, -1, -1)
				: TokenStreamLocation.NA;
	}

	@Override
	public @Nullable Object streamReadInputSource() {
		return this.source;
	}

	@Override
	protected void _closeInput() throws IOException {
		if (this.source instanceof Closeable stream
				&& (this._ioContext.isResourceManaged() || isEnabled(StreamReadFeature.AUTO_CLOSE_SOURCE))) {
			stream.close();
		}
	}

	@Override
	protected void _releaseBuffers() {
		if (this.input != null) {
			this.input.close();
		}
	}

	@Override
	protected void _handleEOF() {
		// The cursor reports input that ends inside a term.
	}

}
