package io.bertgateway.core;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;

import org.jspecify.annotations.Nullable;

/**
 * A sequence of bytes. One that is known to be text also names its encoding, which only
 * the dialect {@code bert-v2} writes and which plays no part in equality.
 */
public final class BinaryTerm implements Term {

	static final String UTF_8 = "UTF-8";

	final byte[] bytes;

	final @Nullable String encoding;

	BinaryTerm(byte[] bytes, @Nullable String encoding) {
		this.bytes = bytes;
		this.encoding = encoding;
	}

	public int size() {
		return this.bytes.length;
	}

	public byte byteAt(int index) {
		return this.bytes[index];
	}

	/** Returns a copy of the bytes. */
	public byte[] toByteArray() {
		return this.bytes.clone();
	}

	/** Returns a read-only view of the bytes. */
	public ByteBuffer asByteBuffer() {
		return ByteBuffer.wrap(this.bytes).asReadOnlyBuffer();
	}

	/** Returns the name of the encoding, if this is known to be text. */
	public Optional<String> encoding() {
		return Optional.ofNullable(this.encoding);
	}

	/** Returns the same bytes as text in an encoding, such as {@code Shift_JIS}. */
	public BinaryTerm withEncoding(String encoding) {
		return new BinaryTerm(this.bytes, Objects.requireNonNull(encoding, "encoding"));
	}

	/** Tells whether {@link #text()} would succeed. */
	public boolean isText() {
		return textOrNull() != null;
	}

	/**
	 * Returns the bytes as text in their encoding, by default UTF-8.
	 * @throws TermMismatchException if they are not valid in it, or Java does not know it
	 */
	public String text() {
		String text = textOrNull();
		if (text == null) {
			boolean named = this.encoding != null && !UTF_8.equals(this.encoding);
			throw new TermMismatchException(named ? "text in the encoding that it names" : "UTF-8 text", this);
		}
		return text;
	}

	/** Returns what {@link #text()} does, but null where that would fail. */
	public @Nullable String textOrNull() {
		if (this.encoding == null || UTF_8.equals(this.encoding)) {
			return Bytes.strictUtf8(this.bytes, 0, this.bytes.length);
		}
		try {
			return Charset.forName(this.encoding).newDecoder().decode(asByteBuffer()).toString();
		}
		catch (CharacterCodingException | IllegalArgumentException ex) {
			return null;
		}
	}

	@Override
	public TermKind kind() {
		return TermKind.BINARY;
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof BinaryTerm that && Arrays.equals(this.bytes, that.bytes);
	}

	@Override
	public int hashCode() {
		return Arrays.hashCode(this.bytes);
	}

	@Override
	public String toString() {
		return TermPrinter.print(this);
	}

}
