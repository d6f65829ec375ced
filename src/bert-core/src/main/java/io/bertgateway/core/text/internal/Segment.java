package io.bertgateway.core.text.internal;

import java.math.BigInteger;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.function.LongConsumer;

import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.BitStringTerm;
import io.bertgateway.core.FloatTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;

/**
 * The size and type that follow a value in Erlang's bit syntax, as in {@code :16/little}.
 */
final class Segment {

	private static final Set<String> TYPES = Set.of("integer", "float", "binary", "bytes", "bitstring", "bits", "utf8",
			"utf16", "utf32");

	private static final int UNSIZED = -1;

	private final Source source;

	private final int start;

	private final LongConsumer budget;

	private String type = "integer";

	private long size = UNSIZED;

	private long unit = UNSIZED;

	private boolean littleEndian;

	/** Reads the size and type. The budget is told of bits before they are written. */
	Segment(Source source, int start, LongConsumer budget) {
		this.source = source;
		this.start = start;
		this.budget = budget;
		if (source.accept(":")) {
			this.size = count(0, Integer.MAX_VALUE);
		}
		if (source.accept("/")) {
			do {
				specifier();
			}
			while (source.accept("-"));
		}
		if (this.type.startsWith("utf") && (this.size != UNSIZED || this.unit != UNSIZED)) {
			throw source.error(start, "A " + this.type + " segment takes no size or unit");
		}
	}

	private void specifier() {
		int offset = this.source.mark();
		String word = this.source.name();
		if (TYPES.contains(word)) {
			this.type = word;
		}
		else if (word.equals("unit")) {
			this.source.expect(":");
			this.unit = count(1, 256);
		}
		else if (word.equals("little") || word.equals("native")) {
			this.littleEndian = word.equals("little") || ByteOrder.nativeOrder().equals(ByteOrder.LITTLE_ENDIAN);
		}
		else if (!word.equals("big") && !word.equals("signed") && !word.equals("unsigned")) {
			this.source.moveTo(offset);
			throw this.source.expected("a type such as utf8, float or little");
		}
	}

	private long count(int least, int most) {
		int offset = this.source.mark();
		if (Source.isDigit(this.source.peek()) && Numbers.read(this.source, Long.BYTES) instanceof IntegerTerm count
				&& count.fitsInt() && count.intValue() >= least && count.intValue() <= most) {
			return count.intValue();
		}
		throw this.source.error(offset, "Expected an integer from " + least + " to " + most);
	}

	void write(String text, Bits bits) {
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
		switch (this.type) {
			case "integer" -> write(integer(value).bigIntegerValue(), length(8, 1), bits);
			case "float" -> writeFloat(value, bits);
			case "binary", "bytes" -> writeBits(value, 8, bits);
			case "bitstring", "bits" -> writeBits(value, 1, bits);
			default -> writeCharacter(value, bits);
		}
	}

	private long length(long otherwise, int defaultUnit) {
		return (this.size == UNSIZED) ? otherwise : this.size * ((this.unit == UNSIZED) ? defaultUnit : this.unit);
	}

	private void write(BigInteger value, long length, Bits bits) {
		this.budget.accept(length);
		bits.append(value, length, this.littleEndian);
	}

	private void write(byte[] bytes, Bits bits) {
		this.budget.accept(8L * bytes.length);
		bits.append(bytes, 8L * bytes.length);
	}

	private void writeFloat(Term value, Bits bits) {
		double number = (value instanceof FloatTerm floating) ? floating.value()
				: integer(value).bigIntegerValue().doubleValue();
		long length = length(64, 1);
		if (length != 32 && length != 64) {
			throw this.source.error(this.start, "A float segment has 32 or 64 bits");
		}
		long pattern = (length == 64) ? Double.doubleToLongBits(number) : Float.floatToIntBits((float) number);
		write(BigInteger.valueOf(pattern), length, bits);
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
		String order = this.type.equals("utf8") ? "" : (this.littleEndian ? "LE" : "BE");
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
