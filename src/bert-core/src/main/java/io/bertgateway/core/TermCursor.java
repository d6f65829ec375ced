package io.bertgateway.core;

import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

/**
 * Pulls tokens out of messages that lie one after another, without building their terms.
 * Over a stream its memory does not depend on their size. Get one from
 * {@link BertReader#cursor(InputStream)}; it serves one thread, and after an exception it
 * can only be closed.
 * <p>
 * The reader's limits apply to each message. A key that a map repeats is noticed only by
 * {@link #term()}. A stream's failure is an {@link UncheckedIOException}.
 */
public final class TermCursor implements AutoCloseable {

	private static final int MESSAGE = 0;

	private static final int TUPLE = 1;

	private static final int MAP = 2;

	private static final int LIST = 3;

	/** A list of bytes without tags, or the empty list. */
	private static final int BYTES = 4;

	/** An improper list whose bar has been passed. */
	private static final int TAIL = 5;

	private static final int KIND_BITS = 3;

	private final Limits limits;

	private InputWindow in;

	private @Nullable InflatingSource inflating;

	private boolean version2;

	private long termsLeft;

	private int kind = MESSAGE;

	private long remaining;

	/** The kind and the remaining count of each enclosing container, packed. */
	private long[] outer = new long[8];

	private int depth;

	private @Nullable TermToken token;

	private int tag;

	private long offset;

	private long size;

	private long unreadBytes;

	private int lastBits;

	private long integer;

	private double floating;

	/** The token's term, if it has been built. */
	private @Nullable Term built;

	TermCursor(InputWindow in, Limits limits) {
		this.in = in;
		this.limits = limits;
	}

	/**
	 * Moves to the next token, which after a whole term is the first of the next message.
	 * Returns null if the input ends between messages.
	 */
	public @Nullable TermToken next() {
		if (isBits()) {
			leaveBits();
		}
		this.built = null;
		this.size = 0;
		if (this.remaining > 0) {
			this.remaining--;
			this.token = (this.kind == BYTES) ? listByte() : value();
		}
		else {
			this.token = (this.kind == MESSAGE) ? message() : end();
		}
		return this.token;
	}

	/**
	 * Tells whether another message follows. Call it before the first token or on the
	 * last of a term; it checks the end of a compressed term, and may wait for a stream.
	 */
	public boolean hasNextMessage() {
		if (this.depth > 0) {
			throw new IllegalStateException("The cursor is inside a term");
		}
		if (isBits()) {
			leaveBits();
		}
		this.token = null;
		if (this.inflating != null) {
			if (this.in.hasMore()) {
				throw Inflation.endsLate(this.in.offset());
			}
			this.in = this.inflating.outer;
			close();
		}
		this.offset = this.in.offset();
		return this.in.hasMore();
	}

	/**
	 * Passes the line breaks that {@code echo} or an editor leaves after a message. Call
	 * it where {@link #hasNextMessage()} may be called.
	 */
	public void skipLineBreaks() {
		while (hasNextMessage()
				&& (this.in.bytes[this.in.position] == '\n' || this.in.bytes[this.in.position] == '\r')) {
			this.in.position++;
		}
	}

	private @Nullable TermToken message() {
		this.token = null;
		if (!hasNextMessage()) {
			return null;
		}
		this.in.startMessage();
		this.version2 = Tags.isVersion2(this.in.u8(), this.offset);
		this.termsLeft = this.limits.maxTerms() - 1;
		if (this.in.u8() == Tags.COMPRESSED) {
			this.inflating = new InflatingSource(this.in, this.limits);
			this.in = new InputWindow(this.inflating, this.offset + 1, this.limits);
			this.in.startMessage();
		}
		else {
			this.in.position--;
		}
		return value();
	}

	private int startToken() {
		this.in.mark = this.in.position;
		this.offset = this.in.offset();
		this.tag = this.in.u8();
		return this.tag;
	}

	private TermToken listByte() {
		this.integer = startToken();
		this.tag = Tags.STRING;
		return TermToken.INTEGER;
	}

	private TermToken value() {
		InputWindow in = this.in;
		return switch (startToken()) {
			case Tags.SMALL_INTEGER -> integer(in.u8());
			case Tags.INTEGER -> integer(in.i32());
			case Tags.SMALL_BIG -> bigInteger(in.u8());
			case Tags.LARGE_BIG -> bigInteger(in.u32());
			case Tags.NEW_FLOAT, Tags.FLOAT -> floating();
			case Tags.SMALL_ATOM_UTF8, Tags.SMALL_ATOM -> atom(in.u8());
			case Tags.ATOM, Tags.ATOM_UTF8 -> atom(in.u16());
			case Tags.BINARY -> bits(in.u32(), 8);
			case Tags.SMALL_TUPLE -> open(TUPLE, in.u8(), TermToken.START_TUPLE);
			case Tags.LARGE_TUPLE -> open(TUPLE, in.u32(), TermToken.START_TUPLE);
			case Tags.MAP -> open(MAP, in.u32(), TermToken.START_MAP);
			case Tags.NIL -> open(BYTES, 0, TermToken.START_LIST);
			case Tags.STRING -> open(BYTES, in.u16(), TermToken.START_LIST);
			case Tags.LIST -> list();
			default -> rareValue();
		};
	}

	private TermToken rareValue() {
		if (this.tag == Tags.BIT_BINARY) {
			long length = this.in.u32();
			int bits = this.in.u8();
			Scalars.checkLastBits(length, bits, this.offset);
			return bits(length, (length == 0) ? 8 : bits);
		}
		if (this.version2 && this.tag == Tags.V2_UTF8_STRING) {
			return bits(this.in.u32(), 8);
		}
		if (this.version2 && this.tag == Tags.V2_ENCODED_STRING) {
			// The name of the encoding lies after the text.
			BinaryTerm string = decode().asBinary();
			this.built = string;
			this.size = string.size();
			this.unreadBytes = this.size;
			this.lastBits = 8;
			return TermToken.BINARY;
		}
		this.built = decode();
		return TermToken.OTHER;
	}

	private TermToken integer(long value) {
		this.integer = value;
		return TermToken.INTEGER;
	}

	private TermToken bigInteger(long length) {
		this.limits.checkIntegerSize(length, this.offset);
		int at = this.in.take(length + 1);
		if (Scalars.isLong(this.in.bytes, at, (int) length)) {
			return integer(Scalars.longValue(this.in.bytes, at, (int) length));
		}
		this.built = Scalars.bigInteger(this.in.bytes, at, (int) length);
		return TermToken.INTEGER;
	}

	private TermToken floating() {
		boolean text = this.tag == Tags.FLOAT;
		int at = this.in.take(text ? FloatText.WIRE_SIZE : 8);
		this.floating = text ? Scalars.textFloat(this.in.bytes, at, this.offset)
				: Scalars.binaryFloat(this.in.bytes, at, this.offset);
		return TermToken.FLOAT;
	}

	private TermToken atom(int length) {
		int at = this.in.take(length);
		this.built = Scalars.atom(this.in.bytes, at, length, Tags.isUtf8Atom(this.tag), this.offset);
		return TermToken.ATOM;
	}

	private TermToken bits(long length, int lastBits) {
		this.in.checkSize(length);
		this.size = length;
		this.unreadBytes = length;
		this.lastBits = lastBits;
		return (lastBits == 8) ? TermToken.BINARY : TermToken.BIT_STRING;
	}

	private boolean isBits() {
		return this.token == TermToken.BINARY || this.token == TermToken.BIT_STRING;
	}

	private void leaveBits() {
		if (this.built == null) {
			this.in.skip(this.unreadBytes);
		}
		this.unreadBytes = 0;
	}

	private TermToken list() {
		long count = this.in.u32();
		// A list of no elements is its tail, whatever that is.
		while (count == 0) {
			if (startToken() != Tags.LIST) {
				this.in.position--;
				return value();
			}
			count = this.in.u32();
		}
		return open(LIST, count, TermToken.START_LIST);
	}

	private TermToken open(int kind, long size, TermToken start) {
		long children = (kind == MAP) ? 2 * size : size;
		if (kind != BYTES) {
			declare(children, this.depth);
		}
		if (this.depth == this.outer.length) {
			this.outer = Arrays.copyOf(this.outer, 2 * this.depth);
		}
		this.outer[this.depth++] = (this.remaining << KIND_BITS) | this.kind;
		this.kind = kind;
		this.remaining = children;
		this.size = size;
		return start;
	}

	private void declare(long children, int depth) {
		if (this.in.isWhole() && children > this.in.end - this.in.position) {
			throw IncompleteTermException.forChildren(children, this.offset);
		}
		this.termsLeft = this.limits.admit(this.termsLeft, children, depth, this.offset);
	}

	private TermToken end() {
		this.offset = this.in.offset();
		while (this.kind == LIST && startToken() != Tags.NIL) {
			if (this.tag == Tags.LIST) {
				this.remaining = this.in.u32();
				declare(this.remaining, this.depth - 1);
			}
			else if (this.tag == Tags.STRING) {
				this.remaining = this.in.u16();
				this.kind = BYTES;
			}
			else {
				this.in.position--;
				declare(1, this.depth - 1);
				this.kind = TAIL;
				this.remaining = 1;
				return TermToken.LIST_TAIL;
			}
			if (this.remaining > 0) {
				this.remaining--;
				return (this.kind == BYTES) ? listByte() : value();
			}
		}
		return leave();
	}

	private TermToken leave() {
		int closed = this.kind;
		long frame = this.outer[--this.depth];
		this.kind = (int) frame & ((1 << KIND_BITS) - 1);
		this.remaining = frame >>> KIND_BITS;
		if (closed == TUPLE) {
			return TermToken.END_TUPLE;
		}
		return (closed == MAP) ? TermToken.END_MAP : TermToken.END_LIST;
	}

	/** Returns the current token, or null outside a message. */
	public @Nullable TermToken token() {
		return this.token;
	}

	/** Returns the tag of the term that starts here; 107 for that tag's elements too. */
	public int tag() {
		return this.tag;
	}

	/**
	 * Returns where the token starts in the input. Inside a compressed term it counts as
	 * if the term were not compressed.
	 */
	public long offset() {
		return this.offset;
	}

	/** Returns how many containers are open, including one that starts here. */
	public int depth() {
		return this.depth;
	}

	/** Tells whether the current message starts with 132. */
	public boolean isVersion2() {
		return this.version2;
	}

	public boolean isCompressed() {
		return this.inflating != null;
	}

	/**
	 * Returns the bytes of a binary or bit string, or the elements or entries that a
	 * container declares. They may never come, so do not allocate by it. A list has more
	 * if its tail is a list, which no known peer writes.
	 */
	public long size() {
		return this.size;
	}

	/** Returns the bits of a binary or bit string. */
	public long bitLength() {
		require(isBits(), "a binary or a bit string");
		return 8 * this.size - (8 - this.lastBits);
	}

	/** Tells whether this is an integer of at most 64 bits. */
	public boolean fitsLong() {
		return this.token == TermToken.INTEGER && (this.built == null || this.built.asInteger().fitsLong());
	}

	/** Returns an integer's exact value, or throws {@link TermMismatchException}. */
	public long longValue() {
		require(this.token == TermToken.INTEGER, "an integer");
		return (this.built != null) ? this.built.asInteger().longValue() : this.integer;
	}

	public double doubleValue() {
		require(this.token == TermToken.FLOAT, "a float");
		return this.floating;
	}

	public AtomTerm atom() {
		require(this.token == TermToken.ATOM, "an atom");
		return (AtomTerm) Objects.requireNonNull(this.built);
	}

	/** Returns a whole binary as text, like {@link BinaryTerm#text()}. */
	public String text() {
		String text = textOrNull();
		return (text != null) ? text : term().asBinary().text();
	}

	/** Returns what {@link #text()} does, but null for a binary that is no text. */
	public @Nullable String textOrNull() {
		require(this.token == TermToken.BINARY, "a binary");
		if (this.built == null && this.unreadBytes == this.size) {
			this.in.require(this.size);
			return Bytes.strictUtf8(this.in.bytes, this.in.position, (int) this.size);
		}
		return term().asBinary().textOrNull();
	}

	/**
	 * Reads the next piece of a binary or bit string, and returns its length, or -1 after
	 * the last. Unused bits of the last byte are zero.
	 */
	public int read(byte[] target, int offset, int length) {
		require(isBits(), "a binary or a bit string");
		Objects.checkFromIndexSize(offset, length, target.length);
		if (this.unreadBytes == 0 || length == 0) {
			return (length == 0) ? 0 : -1;
		}
		int count = (int) Math.min(length, this.unreadBytes);
		if (this.built != null) {
			byte[] all = (this.built instanceof BitStringTerm bits) ? bits.bytes : this.built.asBinary().bytes;
			System.arraycopy(all, (int) (this.size - this.unreadBytes), target, offset, count);
		}
		else {
			count = this.in.piece(count);
			System.arraycopy(this.in.bytes, this.in.position, target, offset, count);
			this.in.position += count;
		}
		this.unreadBytes -= count;
		if (this.unreadBytes == 0) {
			target[offset + count - 1] &= (byte) (0xFF << (8 - this.lastBits));
		}
		return count;
	}

	/**
	 * On the start of {@code {bert,Type,...}}, returns the type without moving. Anywhere
	 * else it returns null.
	 */
	public @Nullable AtomTerm complexType() {
		if (this.token != TermToken.START_TUPLE || this.size < 2) {
			return null;
		}
		int header = this.in.position - this.in.mark;
		AtomTerm type = ComplexTypes.BERT.equals(atomAhead()) ? atomAhead() : null;
		this.in.position = this.in.mark + header;
		return type;
	}

	private @Nullable AtomTerm atomAhead() {
		int ahead = this.in.u8();
		int lengthSize = Tags.atomLengthSize(ahead);
		if (lengthSize == 0) {
			return null;
		}
		int header = this.in.take(lengthSize);
		int length = Tags.atomLength(this.in.bytes, header, lengthSize);
		int at = this.in.take(length);
		return AtomCache.find(this.in.bytes, at, length, Tags.isUtf8Atom(ahead));
	}

	/**
	 * Builds the term that starts at this token. From the start of a container the cursor
	 * moves to its end.
	 */
	public Term term() {
		TermToken current = this.token;
		if (current == null || current.isEnd() || current == TermToken.LIST_TAIL) {
			throw new IllegalStateException("No term starts at " + current);
		}
		if (current.isStart()) {
			rewindContainer();
			return decode();
		}
		if (this.built == null && isBits()) {
			require(this.unreadBytes == this.size, "a binary of which no piece has been read");
			this.built = decode();
		}
		if (this.built != null) {
			return this.built;
		}
		return (current == TermToken.FLOAT) ? new FloatTerm(this.floating) : IntegerTerm.of(this.integer);
	}

	/**
	 * From the start of a container, moves to its end, checking only tags and lengths.
	 * Anywhere else it does nothing.
	 */
	public void skip() {
		if (this.token != null && this.token.isStart()) {
			rewindContainer();
			this.in.position = this.in.mark;
			TermScanner scanner = scanner();
			this.in.scan(scanner, false);
			this.termsLeft = scanner.termsLeft();
		}
	}

	private void rewindContainer() {
		this.termsLeft += (this.kind == BYTES) ? 0 : this.remaining;
		this.token = leave();
	}

	private TermScanner scanner() {
		return new TermScanner(this.limits, this.version2, this.in.sizeLimit, this.termsLeft);
	}

	/** Builds the term at the mark, and leaves the position after it. */
	private Term decode() {
		InputWindow in = this.in;
		int end = in.end;
		if (!in.isWhole() || in.threshold < end) {
			in.position = in.mark;
			in.scan(scanner(), true);
			end = in.position;
		}
		TermDecoder decoder = new TermDecoder(in.bytes, in.mark, end, in.base + in.mark, this.limits, null);
		decoder.version2 = this.version2;
		Term term = decoder.body(this.depth, this.termsLeft);
		this.termsLeft -= decoder.declaredTerms();
		in.position = decoder.position;
		return term;
	}

	private void require(boolean condition, String expected) {
		if (!condition) {
			throw new IllegalStateException("The cursor is on " + this.token + ", not on " + expected);
		}
	}

	/** Frees the memory of decompression. A stream stays open. */
	@Override
	public void close() {
		if (this.inflating != null) {
			this.inflating.close();
			this.inflating = null;
		}
	}

}
