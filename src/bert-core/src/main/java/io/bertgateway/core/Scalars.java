package io.bertgateway.core;

import java.math.BigInteger;

/**
 * Decodes and checks the bodies of atoms and numbers, for the decoder and the cursor. The
 * caller has made sure that the bytes are there; {@code offset} is for messages.
 */
final class Scalars {

	private Scalars() {
	}

	static AtomTerm atom(byte[] bytes, int at, int length, boolean utf8, long offset) {
		AtomTerm atom = AtomCache.find(bytes, at, length, utf8);
		if (atom == null) {
			boolean valid = !utf8 || Bytes.strictUtf8(bytes, at, length) != null;
			throw new MalformedTermException(valid ? "An atom has more than 255 characters" : "An atom is not UTF-8",
					offset);
		}
		return atom;
	}

	static double binaryFloat(byte[] bytes, int at, long offset) {
		return finite(Double.longBitsToDouble(Bytes.i64(bytes, at)), offset);
	}

	static double textFloat(byte[] bytes, int at, long offset) {
		return finite(FloatText.fromWire(bytes, at), offset);
	}

	private static double finite(double value, long offset) {
		if (!Double.isFinite(value)) {
			throw new MalformedTermException("A float is not a finite number", offset);
		}
		return value;
	}

	/** Reads a sign byte and then a little-endian magnitude of that size. */
	static IntegerTerm bigInteger(byte[] bytes, int at, int size) {
		if (isLong(bytes, at, size)) {
			return IntegerTerm.of(longValue(bytes, at, size));
		}
		byte[] magnitude = new byte[size];
		for (int i = 0; i < size; i++) {
			magnitude[i] = bytes[at + size - i];
		}
		return IntegerTerm.of(new BigInteger((bytes[at] != 0) ? -1 : 1, magnitude));
	}

	static boolean isLong(byte[] bytes, int at, int size) {
		return size < 8 || (size == 8 && bytes[at + 8] >= 0);
	}

	static long longValue(byte[] bytes, int at, int size) {
		long magnitude = Bytes.littleEndian(bytes, at + 1, size);
		return (bytes[at] != 0) ? -magnitude : magnitude;
	}

	static void checkLastBits(long length, int bits, long offset) {
		if ((length == 0) ? bits != 0 : (bits < 1 || bits > 8)) {
			throw new MalformedTermException("A bit string has an impossible number of bits in its last byte", offset);
		}
	}

}
