package io.bertgateway.jackson;

import java.math.BigDecimal;
import java.math.BigInteger;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.Base64Variant;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.Version;
import tools.jackson.core.base.ParserMinimalBase;
import tools.jackson.core.io.IOContext;

import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.FloatTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Term;

/** The half of {@link BertParser} that tells the value of the current token. */
abstract class ScalarAccess extends ParserMinimalBase {

	/** The current name or string. */
	String text = "";

	ScalarAccess(ObjectReadContext context) {
		super(context);
	}

	ScalarAccess(ObjectReadContext context, IOContext io, int features) {
		super(context, io, features);
	}

	abstract Term peekTerm();

	@Override
	public Version version() {
		return BertFactory.VERSION;
	}

	@Override
	public @Nullable String getString() {
		JsonToken token = this._currToken;
		if (token == JsonToken.VALUE_STRING || token == JsonToken.PROPERTY_NAME) {
			return this.text;
		}
		if (token == null) {
			return null;
		}
		return token.isNumeric() ? getNumberValue().toString() : token.asString();
	}

	@Override
	public char @Nullable [] getStringCharacters() {
		String string = getString();
		return (string != null) ? string.toCharArray() : null;
	}

	@Override
	public int getStringLength() {
		String string = getString();
		return (string != null) ? string.length() : 0;
	}

	@Override
	public int getStringOffset() {
		return 0;
	}

	@Override
	public boolean hasStringCharacters() {
		return false;
	}

	@Override
	public boolean isNaN() {
		return false;
	}

	@Override
	public Number getNumberValue() {
		Number number = Numbers.natural(peekTerm());
		if (number == null) {
			throw BertBindingException.expected("a number", peekTerm());
		}
		return number;
	}

	@Override
	public @Nullable NumberType getNumberType() {
		if (this._currToken == null || !this._currToken.isNumeric()) {
			return null;
		}
		if (peekTerm() instanceof IntegerTerm integer) {
			if (integer.fitsInt()) {
				return NumberType.INT;
			}
			return integer.fitsLong() ? NumberType.LONG : NumberType.BIG_INTEGER;
		}
		return NumberType.DOUBLE;
	}

	@Override
	public NumberTypeFP getNumberTypeFP() {
		return hasToken(JsonToken.VALUE_NUMBER_FLOAT) ? NumberTypeFP.DOUBLE64 : NumberTypeFP.UNKNOWN;
	}

	@Override
	public int getIntValue() {
		return (Integer) Scalar.INT.read(wholePart());
	}

	@Override
	public long getLongValue() {
		return (Long) Scalar.LONG.read(wholePart());
	}

	// Jackson asks a float for an integer only where the user has allowed that.
	private Term wholePart() {
		return (peekTerm() instanceof FloatTerm) ? Term.integer(getBigIntegerValue()) : peekTerm();
	}

	@Override
	public BigInteger getBigIntegerValue() {
		return getDecimalValue().toBigInteger();
	}

	@Override
	public float getFloatValue() {
		return getNumberValue().floatValue();
	}

	@Override
	public double getDoubleValue() {
		return getNumberValue().doubleValue();
	}

	@Override
	public BigDecimal getDecimalValue() {
		if (getNumberType() == null) {
			throw BertBindingException.expected("a number", peekTerm());
		}
		return Numbers.decimal(peekTerm());
	}

	@Override
	public byte[] getBinaryValue(Base64Variant variant) {
		return (byte[]) Scalar.BYTES.read(peekTerm());
	}

	@Override
	public @Nullable Object getEmbeddedObject() {
		if (this._currToken != JsonToken.VALUE_EMBEDDED_OBJECT) {
			return null;
		}
		if (peekTerm() instanceof BinaryTerm binary) {
			return binary.toByteArray();
		}
		return ComplexTypes.isTime(peekTerm()) ? Scalar.INSTANT.read(peekTerm()) : peekTerm();
	}

}
