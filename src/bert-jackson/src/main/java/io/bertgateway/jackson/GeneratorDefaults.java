package io.bertgateway.jackson;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamWriteCapability;
import tools.jackson.core.Version;
import tools.jackson.core.base.GeneratorBase;
import tools.jackson.core.io.IOContext;
import tools.jackson.core.util.JacksonFeatureSet;

/**
 * The methods of {@link BertGenerator} that are other spellings, or mean nothing in BERT.
 */
abstract class GeneratorDefaults extends GeneratorBase {

	GeneratorDefaults(ObjectWriteContext context, IOContext io, int features) {
		super(context, io, features);
	}

	@Override
	public Version version() {
		return BertFactory.VERSION;
	}

	@Override
	public JacksonFeatureSet<StreamWriteCapability> streamWriteCapabilities() {
		return DEFAULT_BINARY_WRITE_CAPABILITIES;
	}

	@Override
	public int streamWriteOutputBuffered() {
		return -1;
	}

	@Override
	public @Nullable Object currentValue() {
		return streamWriteContext().currentValue();
	}

	@Override
	public void assignCurrentValue(@Nullable Object value) {
		streamWriteContext().assignCurrentValue(value);
	}

	@Override
	public JsonGenerator writeStartArray() {
		return writeStartArray(null);
	}

	@Override
	public JsonGenerator writeStartObject() {
		return writeStartObject(null);
	}

	@Override
	public JsonGenerator writeString(char[] text, int offset, int length) {
		return writeString(new String(text, offset, length));
	}

	@Override
	public JsonGenerator writeRawUTF8String(byte[] text, int offset, int length) {
		return writeUTF8String(text, offset, length);
	}

	@Override
	public JsonGenerator writeUTF8String(byte[] text, int offset, int length) {
		return writeString(new String(text, offset, length, StandardCharsets.UTF_8));
	}

	@Override
	public JsonGenerator writeNumber(short value) {
		return writeNumber((long) value);
	}

	@Override
	public JsonGenerator writeNumber(int value) {
		return writeNumber((long) value);
	}

	@Override
	public JsonGenerator writeNumber(float value) {
		return writeNumber(Numbers.widen(value));
	}

	// Erlang has no decimals, and a float would lose digits.
	@Override
	public JsonGenerator writeNumber(@Nullable BigDecimal value) {
		return (value != null) ? writeString(_asString(value)) : writeNull();
	}

	@Override
	public JsonGenerator writeNumber(@Nullable String digits) {
		if (digits == null) {
			return writeNull();
		}
		BigDecimal value = new BigDecimal(digits);
		return (value.scale() == 0) ? writeNumber(value.toBigInteger()) : writeNumber(value);
	}

	@Override
	public JsonGenerator writeRaw(String text) {
		return _reportUnsupportedOperation("BERT has no raw text");
	}

	@Override
	public JsonGenerator writeRaw(String text, int offset, int length) {
		return writeRaw(text);
	}

	@Override
	public JsonGenerator writeRaw(char[] text, int offset, int length) {
		return writeRaw(new String(text, offset, length));
	}

	@Override
	public JsonGenerator writeRaw(char character) {
		return writeRaw(String.valueOf(character));
	}

}
