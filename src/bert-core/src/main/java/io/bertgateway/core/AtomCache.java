package io.bertgateway.core;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

import org.jspecify.annotations.Nullable;

/**
 * Finds recently read atoms by their bytes. The table has a fixed size and a newcomer
 * evicts an older atom. Threads share it without locks: an atom's fields are final, so
 * the worst that a race costs is a miss.
 */
final class AtomCache {

	private static final int BITS = 12;

	private static final int MAX_BYTES = 64;

	private static final @Nullable AtomTerm[] table = new AtomTerm[1 << BITS];

	private AtomCache() {
	}

	static long head(byte[] bytes, int at, int length) {
		return Bytes.littleEndian(bytes, at, Math.min(length, 8));
	}

	static long tail(byte[] bytes, int at, int length) {
		return (length > 8) ? Bytes.littleEndian(bytes, at + length - 8, 8) : 0;
	}

	/** Returns the atom with these bytes, or null if they are no atom's name. */
	static @Nullable AtomTerm find(byte[] bytes, int at, int length, boolean utf8) {
		long head = head(bytes, at, length);
		long tail = tail(bytes, at, length);
		int slot = (int) (((head + 31 * tail + length) * 0x9E3779B97F4A7C15L) >>> (64 - BITS));
		for (int way = 0; way < 2; way++) {
			AtomTerm atom = table[slot ^ way];
			if (atom != null && atom.head == head && atom.tail == tail && atom.utf8.length == length
					&& (utf8 || atom.isAscii())
					&& (length <= 16 || Arrays.equals(atom.utf8, 0, length, bytes, at, at + length))) {
				return atom;
			}
		}
		return add(bytes, at, length, utf8, slot);
	}

	private static @Nullable AtomTerm add(byte[] bytes, int at, int length, boolean utf8, int slot) {
		String name = utf8 ? Bytes.strictUtf8(bytes, at, length)
				: new String(bytes, at, length, StandardCharsets.ISO_8859_1);
		if (name == null || name.codePointCount(0, name.length()) > AtomTerm.MAX_CHARACTERS) {
			return null;
		}
		AtomTerm atom = AtomTerm.of(name);
		if (length <= MAX_BYTES && (utf8 || atom.isAscii())) {
			AtomTerm evicted = table[slot];
			if (evicted != null) {
				table[slot ^ 1] = evicted;
			}
			table[slot] = atom;
		}
		return atom;
	}

}
