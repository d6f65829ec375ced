package io.bertgateway.core.text.internal;

import java.math.BigInteger;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.function.LongConsumer;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.BitStringTerm;
import io.bertgateway.core.FloatTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;

/**
 * The size and type that follow a value in the bit syntax, as in {@code :16/little}.
 */
final class Segment {

	private static final Set<String> TYPES = Set.of("integer", "float", "binary", "bytes", "bitstring", "bits", "utf8",
			"utf16", "utf32");

	private static final int UNSIZED = -1;

	private final Source source;

	private final int start;

	private final LongConsumer budget;

	private String type = "integer";

	private boolean typed;

	private long size = UNSIZED;

	private long unit = UNSIZED;

	private @Nullable String order;

	private @Nullable String sign;

	/** The budget is told of bits before they are written. */
	Segment(Source source, int start, LongConsumer budget) {
		this.source = source;
		this.start = start;
		this.budget = budget;
	}

	/** Takes a type, a byte order or a signedness, and tells whether the word is one. */
	boolean specify(String word) {
		if (TYPES.contains(word)) {
			String name = word.equals("bytes") ? "binary" : word.equals("bits") ? "bitstring" : word;
			this.type = agreed(this.typed ? this.type : null, name);
			this.typed = true;
		}
		else if (word.equals("little") || word.equals("big") || word.equals("native")) {
			this.order = agreed(this.order, word);
		}
		else if (word.equals("signed") || word.equals("unsigned")) {
			this.sign = agreed(this.sign, word);
		}
		else {
			return false;
		}
		return true;
	}

	private String agreed(@Nullable String earlier, String word) {
		if (earlier != null && !earlier.equals(word)) {
			throw this.source.error(this.start, "A segment cannot be both " + earlier + " and " + word);
		}
		return word;
	}

	/** Returns the type, which is the given one if none was specified. */
	String typeOr(String otherwise) {
		this.type = this.typed ? this.type : otherwise;
		return this.type;
	}

	void size(Term size, int offset) {
		this.size = count(size, offset, 0, Integer.MAX_VALUE);
	}

	void unit(Term unit, int offset) {
		this.unit = count(unit, offset, 1, 256);
	}

	private long count(Term term, int offset, int least, int most) {
		if (term instanceof IntegerTerm count && count.fitsInt() && count.intValue() >= least
				&& count.intValue() <= most) {
			return count.intValue();
		}
		throw this.source.error(offset, "Expected an integer from " + least + " to " + most);
	}

	private void checkSize() {
		if (this.type.startsWith("utf") && (this.size != UNSIZED || this.unit != UNSIZED)) {
			throw this.source.error(this.start, "A " + this.type + " segment takes no size or unit");
		}
		if (!this.type.startsWith("bi") && this.size == UNSIZED && this.unit != UNSIZED) {
			throw this.source.error(this.start, "A number with a unit needs a size");
		}
	}

	private boolean isLittleEndian() {
		return "little".equals(this.order)
				|| ("native".equals(this.order) && ByteOrder.nativeOrder().equals(ByteOrder.LITTLE_ENDIAN));
	}

	void write(String text, Bits bits) {
		checkSize();
		boolean bytes = this.type.equals("integer") && this.size == UNSIZED;
		if (bytes && text.chars().anyMatch((character) -> character > 0xFF)) {
			// Erlang would silently keep the low byte of each character.
			throw this.source.error(this.start, "The string has characters beyond Latin-1; add /utf8 after it");
		}
		if (bytes || this.type.equals("utf8")) {
			write(text.getBytes(bytes ? StandardCharsets.ISO_8859_1 : StandardCharsets.UTF_8), bits);
		}
		else {
			text.codePoints().forEach((character) -> write(Term.integer(character), bits));
		}
	}

	void write(Term value, Bits bits) {
		checkSize();
		switch (this.type) {
			case "integer" -> write(integer(value).bigIntegerValue(), length(8, 1), bits);
			case "float" -> writeFloat(value, bits);
			case "binary" -> writeBits(value, 8, bits);
			case "bitstring" -> writeBits(value, 1, bits);
			default -> writeCharacter(value, bits);
		}
	}

	private long length(long otherwise, int defaultUnit) {
		return (this.size == UNSIZED) ? otherwise : this.size * ((this.unit == UNSIZED) ? defaultUnit : this.unit);
	}

	private void write(BigInteger value, long length, Bits bits) {
		this.budget.accept(length);
		bits.append(value, length, isLittleEndian());
	}

	private void write(byte[] bytes, Bits bits) {
		this.budget.accept(8L * bytes.length);
		bits.append(bytes, 8L * bytes.length);
	}

	private void writeFloat(Term value, Bits bits) {
		double number = (value instanceof FloatTerm floating) ? floating.value()
				: integer(value).bigIntegerValue().doubleValue();
		long length = length(64, 1);
		if (length != 16 && length != 32 && length != 64) {
			throw this.source.error(this.start, "A float segment has 16, 32 or 64 bits");
		}
		long pattern = (length == 64) ? Double.doubleToLongBits(number)
				: (length == 32) ? Float.floatToIntBits((float) number) : half(number);
		write(BigInteger.valueOf(pattern), length, bits);
	}

	/** Returns the nearest float of 16 bits: a sign, 5 of exponent and 10 of fraction. */
	private static long half(double number) {
		int exponent = Math.max(Math.getExponent(number), -14);
		long significand = (long) Math.rint(Math.scalb(Math.abs(number), 10 - exponent));
		long magnitude = Math.min(((exponent + 14L) << 10) + significand, 0x7C00);
		return (Double.doubleToLongBits(number) < 0) ? 0x8000 | magnitude : magnitude;
	}

	private void writeBits(Term value, int defaultUnit, Bits bits) {
		byte[] bytes;
		long available;
		if (value instanceof BitStringTerm bitString) {
			bytes = bitString.toByteArray();
			available = bitString.bitLength();
		}
		else if (value instanceof BinaryTerm binary) {
			bytes = binary.toByteArray();
			available = 8L * bytes.length;
		}
		else {
			throw misfit(value);
		}
		long length = length(available, defaultUnit);
		if (length > available || length % ((this.unit == UNSIZED) ? defaultUnit : this.unit) != 0) {
			throw misfit(value);
		}
		this.budget.accept(length);
		bits.append(bytes, length);
	}

	private void writeCharacter(Term value, Bits bits) {
		ListTerm character = Term.list(value);
		if (!character.isText()) {
			throw misfit(value);
		}
		String order = this.type.equals("utf8") ? "" : (isLittleEndian() ? "LE" : "BE");
		write(character.text().getBytes(Charset.forName("UTF-" + this.type.substring(3) + order)), bits);
	}

	private IntegerTerm integer(Term value) {
		if (value instanceof IntegerTerm integer) {
			return integer;
		}
		throw misfit(value);
	}

	private RuntimeException misfit(Term value) {
		return this.source.error(this.start, value.toString(40) + " does not fit a segment of the type " + this.type);
	}

}
