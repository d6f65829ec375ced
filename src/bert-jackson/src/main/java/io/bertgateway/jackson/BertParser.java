package io.bertgateway.jackson;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.core.io.IOContext;
import tools.jackson.core.util.JsonParserDelegate;
import tools.jackson.databind.DeserializationContext;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.FloatTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.LimitExceededException;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermException;
import io.bertgateway.core.TupleTerm;

/**
 * Presents terms as Jackson's tokens. Maps and dicts are objects; lists and tuples are
 * arrays; atoms and binaries of text are strings; and what JSON has no word for is an
 * embedded object. A custom deserializer that needs the exact term asks for one with
 * {@code context.readValue(parser, Term.class)}.
 */
final class BertParser extends ScalarAccess {
private static final int MAX_PRINTED_KEY = 200;
private final TermSource source;
private final @Nullable Object input;
/** The parser of the whole message, which those of keys and buffered values share. */
private final BertParser origin;
private ReadFrame frame;
private @Nullable Term pending;
private boolean keyIsText;
private @Nullable Term lastNull;
private @Nullable BertParser lastOnKey;

BertParser(ObjectReadContext context, IOContext io, int features, TermSource source, @Nullable Object input, Dialect dialect) {
super(context, io, features);
this.source = source;
this.input = input;
this.origin = this;
this.frame = ReadFrame.root(dialect);
}

private BertParser(Term term, Dialect dialect, ObjectReadContext context, @Nullable BertParser origin) {
super(context);
this.source = () -> null;
this.input = null;
this.origin = (origin != null) ? origin : this;
this.frame = ReadFrame.root(dialect);
this.pending = term;
}

static BertParser over(Term term, Dialect dialect, ObjectReadContext context) {
return new BertParser(term, dialect, context, null);
}

/** Returns a parser for a part of this one's input. */
BertParser child(Term term) {
return new BertParser(term, this.frame.dialect, this._objectReadContext, this.origin);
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
ReadFrame frame = this.frame;
if (frame.valueDue) {
frame.valueDue = false;
return present(frame.value());
}
if (frame.inObject()) {
Term key = frame.nextKey();
return (key != null) ? presentKey(key) : leave();
}
if (frame.inArray()) {
Term element = frame.nextElement();
return (element != null) ? present(element) : leave();
}
Term root = nextRoot();
return (root != null) ? present(root) : _updateTokenToNull();
}

private @Nullable Term nextRoot() {
Term root = this.pending;
this.pending = null;
try {
return (root != null || this._closed) ? root : this.source.next();
}
catch (IOException ex) {
throw _wrapIOFailure(ex);
}
catch (LimitExceededException ex) {
throw (JacksonException) new StreamConstraintsException(ex.getMessage()).initCause(ex);
}
catch (TermException ex) {
throw new StreamReadException(this, ex.getMessage(), ex);
}
}

private JsonToken presentKey(Term key) {
String name = (key instanceof AtomTerm atom) ? atom.name() : Texts.of(key);
this.keyIsText = name != null;
this.term = key;
this.text = (name != null) ? name : key.toString(MAX_PRINTED_KEY);
this.frame.name = this.text;
this.frame.valueDue = true;
if (this.origin.lastOnKey != this) {
this.origin.lastOnKey = this;
}
return _updateToken(JsonToken.PROPERTY_NAME);
}

private JsonToken present(Term value) {
this.term = value;
return _updateToken(tokenOf(value));
}

private JsonToken tokenOf(Term value) {
if (value instanceof BinaryTerm) {
return textOrEmbedded(value);
}
if (value instanceof IntegerTerm) {
return JsonToken.VALUE_NUMBER_INT;
}
if (value instanceof AtomTerm atom) {
return tokenOfAtom(atom);
}
if (value instanceof MapTerm map) {
return enter(this.frame.object(map, map));
}
if (value instanceof ListTerm list) {
return enter(this.frame.array(list, list.elements()));
}
if (value instanceof TupleTerm tuple) {
return ComplexTypes.isComplex(tuple) ? tokenOfComplex(tuple) : enter(this.frame.array(tuple, tuple.elements()));
}
return (value instanceof FloatTerm) ? JsonToken.VALUE_NUMBER_FLOAT : JsonToken.VALUE_EMBEDDED_OBJECT;
}

private JsonToken tokenOfAtom(AtomTerm atom) {
this.text = atom.name();
if (atom.equals(AtomTerm.TRUE)) {
return JsonToken.VALUE_TRUE;
}
if (atom.equals(AtomTerm.FALSE)) {
return JsonToken.VALUE_FALSE;
}
return Constants.isNull(atom) ? nullToken(atom) : JsonToken.VALUE_STRING;
}

private JsonToken tokenOfComplex(TupleTerm tuple) {
if (ComplexTypes.isDict(tuple)) {
return enter(this.frame.object(tuple, ComplexTypes.toMap(tuple)));
}
if (ComplexTypes.NIL.equals(tuple)) {
return this.frame.dialect.complexEmptyList() ? enter(this.frame.array(tuple, List.of())) : nullToken(tuple);
}
Boolean flag = Constants.booleanOf(tuple);
if (flag != null) {
return flag ? JsonToken.VALUE_TRUE : JsonToken.VALUE_FALSE;
}
return textOrEmbedded(tuple);
}

private JsonToken nullToken(Term value) {
this.origin.lastNull = value;
return JsonToken.VALUE_NULL;
}

private JsonToken textOrEmbedded(Term value) {
String string = Texts.of(value);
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
this.term = inner.container;
return _updateToken(inner.inObject() ? JsonToken.END_OBJECT : JsonToken.END_ARRAY);
}

@Override
public JsonParser skipChildren() {
if (this._currToken == JsonToken.START_OBJECT || this._currToken == JsonToken.START_ARRAY) {
leave();
}
return this;
}

boolean isOnValue() {
return this._currToken != null && (this._currToken.isScalarValue() || this._currToken.isStructStart());
}

boolean isKeyText() {
return this.keyIsText;
}

/** Returns the current key or value as it was sent. */
Term peekTerm() {
return this.term;
}

/** Returns the current value as it was sent, and moves to its last token. */
Term readTerm() {
skipChildren();
return this.term;
}

void presentAsText(String string) {
skipChildren();
this.text = string;
this._currToken = JsonToken.VALUE_STRING;
}

void presentAsArray(Term container, List<Term> elements) {
skipChildren();
this._currToken = enter(this.frame.array(container, elements));
}

/** Makes the current value an object if it is a property list, and tells if it was. */
boolean presentProplistAsObject() {
MapTerm map = hasToken(JsonToken.START_ARRAY) ? Proplists.toMap(this.term) : null;
if (map != null) {
skipChildren();
this._currToken = enter(this.frame.object(this.term, map));
}
return map != null;
}

@Override
public ReadFrame streamReadContext() {
return this.frame;
}

@Override
public @Nullable String currentName() {
ReadFrame parent = this.frame.getParent();
return (parent != null && this._currToken != null && this._currToken.isStructStart()) ? parent.name : this.frame.name;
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
return TokenStreamLocation.NA;
}

@Override
public TokenStreamLocation currentLocation() {
return TokenStreamLocation.NA;
}

@Override
public @Nullable Object streamReadInputSource() {
return this.input;
}

@Override
protected void _closeInput() throws IOException {
if (this.input instanceof Closeable stream && (this._ioContext.isResourceManaged() || isEnabled(StreamReadFeature.AUTO_CLOSE_SOURCE))) {
stream.close();
}
}

@Override
protected void _releaseBuffers() {
this.pending = null;
}

@Override
protected void _handleEOF() {
// A term is whole before its first token is given out.
}
}
