package io.bertgateway.core;

import java.nio.charset.StandardCharsets;

import org.jspecify.annotations.Nullable;

/**
 * An atom: a name of at most 255 characters. Atoms are ordinary objects here, so no table
 * fills up with them; compare them with {@code equals}.
 */
public final class AtomTerm implements Term {

	public static final AtomTerm TRUE = of("true");

	public static final AtomTerm FALSE = of("false");

	/** The atom {@code nil}, which is not the empty list. */
	public static final AtomTerm NIL = of("nil");

	static final int MAX_CHARACTERS = 255;

	private final String name;

	private final int hash;

	final byte[] utf8;

	/** The name in Latin-1: the very array {@link #utf8} if it is ASCII. */
	final byte @Nullable [] latin1;

	/** The first eight bytes of the name, by which the cache knows it. */
	final long head;

	/** The last eight bytes of a longer name. */
	final long tail;

	private AtomTerm(String name, byte[] utf8, byte @Nullable [] latin1) {
		this.name = name;
		this.hash = name.hashCode();
		this.utf8 = utf8;
		this.latin1 = latin1;
		this.head = AtomCache.head(utf8, 0, utf8.length);
		this.tail = AtomCache.tail(utf8, 0, utf8.length);
	}

	static AtomTerm of(String name) {
		int characters = 0;
		int highest = 0;
		for (int i = 0; i < name.length(); characters++) {
			int character = name.codePointAt(i);
			if (character >= Character.MIN_SURROGATE && character <= Character.MAX_SURROGATE) {
				throw new IllegalArgumentException("An atom cannot hold a lone surrogate");
			}
			highest = Math.max(highest, character);
			i += Character.charCount(character);
		}
		if (characters > MAX_CHARACTERS) {
			throw new IllegalArgumentException("An atom has at most 255 characters, not " + characters);
		}
		byte[] utf8 = name.getBytes(StandardCharsets.UTF_8);
		if (highest < 128) {
			return new AtomTerm(name, utf8, utf8);
		}
		return new AtomTerm(name, utf8, (highest < 256) ? name.getBytes(StandardCharsets.ISO_8859_1) : null);
	}

	public String name() {
		return this.name;
	}

	boolean isAscii() {
		return this.latin1 == this.utf8;
	}

	@Override
	public TermKind kind() {
		return TermKind.ATOM;
	}

	@Override
	public boolean equals(@Nullable Object other) {
		// The two words are all of a name of up to 16 bytes.
		return this == other || (other instanceof AtomTerm that && this.head == that.head && this.tail == that.tail
				&& this.utf8.length == that.utf8.length && (this.utf8.length <= 16 || this.name.equals(that.name)));
	}

	@Override
	public int hashCode() {
		return this.hash;
	}

	@Override
	public String toString() {
		return TermPrinter.print(this);
	}

}
