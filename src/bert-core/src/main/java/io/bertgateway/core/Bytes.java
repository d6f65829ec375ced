package io.bertgateway.core;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

import org.jspecify.annotations.Nullable;

/**
 * Numbers in byte arrays, big-endian unless named otherwise.
 */
final class Bytes {

	/** The longest array that every JVM allocates. */
	static final int MAX_ARRAY = Integer.MAX_VALUE - 16;

	private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

	private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

	private Bytes() {
	}

	static int u16(byte[] bytes, int at) {
		return ((bytes[at] & 0xFF) << 8) | (bytes[at + 1] & 0xFF);
	}

	static int i32(byte[] bytes, int at) {
		return (int) INT.get(bytes, at);
	}

	static long u32(byte[] bytes, int at) {
		return Integer.toUnsignedLong(i32(bytes, at));
	}

	static long i64(byte[] bytes, int at) {
		return Long.reverseBytes((long) LONG.get(bytes, at));
	}

	/** Reads up to eight bytes as a little-endian number. */
	static long littleEndian(byte[] bytes, int at, int length) {
		if (length > 0 && at <= bytes.length - 8) {
			return (long) LONG.get(bytes, at) & (-1L >>> (64 - 8 * length));
		}
		long value = 0;
		for (int i = length - 1; i >= 0; i--) {
			value = (value << 8) | (bytes[at + i] & 0xFF);
		}
		return value;
	}

	static void put32(byte[] bytes, int at, int value) {
		INT.set(bytes, at, value);
	}

	static void put64(byte[] bytes, int at, long value) {
		putLittleEndian(bytes, at, Long.reverseBytes(value));
	}

	static void putLittleEndian(byte[] bytes, int at, long value) {
		LONG.set(bytes, at, value);
	}

	/** Decodes UTF-8, or returns null if it is not valid. */
	static @Nullable String strictUtf8(byte[] bytes, int at, int length) {
		String text = new String(bytes, at, length, StandardCharsets.UTF_8);
		if (text.indexOf(0xFFFD) < 0) {
			return text;
		}
		// The replacement character marks bad input, unless the input spells it out.
		byte[] again = text.getBytes(StandardCharsets.UTF_8);
		return Arrays.equals(again, 0, again.length, bytes, at, at + length) ? text : null;
	}

}
