package io.bertgateway.core;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.zip.Deflater;

import org.jspecify.annotations.Nullable;

/**
 * Writes terms and their parts with the tags that a dialect asks for.
 */
final class TermEncoder extends OutputBuffer {

	static final int MAX_BYTE_LIST = 65535;

	private static final int MAX_SMALL = 255;

	private static final int PORT_BITS = 28;

	private final Limits limits;

	/** Whether a fun was written in version 2, which gives a fun's tags to strings. */
	boolean hasAmbiguousFun;

	/** Whether large binaries may be left out of the buffer until {@link #finish()}. */
	boolean defersLargeContents;

	private @Nullable LargeContents deferred;

	TermEncoder(Limits limits) {
		super(limits.maxArraySize());
		this.limits = limits;
	}

	void version(Dialect dialect) {
		put(dialect.version2() ? Tags.VERSION_2 : Tags.VERSION);
	}

	/** Writes a whole term that lies inside so many containers. */
	void root(Term term, Dialect dialect, int depth) {
		try {
			term(term, dialect, depth);
		}
		catch (StackOverflowError ex) {
			throw Limits.tooDeepForStack();
		}
	}

	private void term(Term term, Dialect dialect, int depth) {
		if (term instanceof AtomTerm atom) {
			atom(atom, dialect);
		}
		else if (term instanceof BinaryTerm binary) {
			binary(binary, dialect);
		}
		else if (term instanceof IntegerTerm integer) {
			integer(integer);
		}
		else if (term instanceof TupleTerm tuple) {
			tupleHeader(tuple.size());
			children(tuple.elements, dialect.complexEmptyList() ? contentsOf(tuple, dialect) : dialect, depth);
		}
		else if (term instanceof ListTerm list) {
			list(list, dialect, depth);
		}
		else if (term instanceof MapTerm map) {
			map(dialect.sortedKeys() ? map.sorted() : map, dialect, depth);
		}
		else if (term instanceof FloatTerm number) {
			floating(number.value(), dialect);
		}
		else {
			rareTerm(Objects.requireNonNull(term, "term"), dialect, depth);
		}
	}

	// The list in a dict that is spelled out as a tuple must stay a real list.
	private static Dialect contentsOf(TupleTerm tuple, Dialect dialect) {
		return ComplexTypes.is(tuple, ComplexTypes.DICT, 3) ? dialect.insideMap() : dialect;
	}

	private void children(Term[] children, Dialect dialect, int depth) {
		checkDepth(children.length, depth);
		for (Term child : children) {
			term(child, dialect, depth + 1);
		}
	}

	void checkDepth(int children, int depth) {
		if (depth >= this.limits.maxDepth() && children > 0) {
			throw this.limits.tooDeep();
		}
	}

	void atom(AtomTerm atom, Dialect dialect) {
		int length = atom.utf8.length;
		if (length > 16 || !atom.isAscii()) {
			anyAtom(atom, dialect);
			return;
		}
		// Most atoms are short, and their one or two words are at hand.
		boolean small = dialect.atoms() == Dialect.Atoms.UTF8;
		int at = claim((small ? 2L : 3L) + length);
		byte[] bytes = this.bytes;
		if (small) {
			bytes[at++] = Tags.SMALL_ATOM_UTF8;
		}
		else {
			bytes[at++] = Tags.ATOM;
			bytes[at++] = 0;
		}
		bytes[at++] = (byte) length;
		Bytes.putLittleEndian(bytes, at, atom.head);
		if (length > 8) {
			Bytes.putLittleEndian(bytes, at + length - 8, atom.tail);
		}
	}

	private void anyAtom(AtomTerm atom, Dialect dialect) {
		Dialect.Atoms atoms = dialect.atoms();
		byte[] name = atom.latin1;
		if (name != null && (atoms == Dialect.Atoms.LATIN1 || (atoms == Dialect.Atoms.ASCII && atom.isAscii()))) {
			put16(Tags.ATOM, name.length);
		}
		else {
			name = atom.utf8;
			if (name.length <= MAX_SMALL) {
				put8(Tags.SMALL_ATOM_UTF8, name.length);
			}
			else {
				put16(Tags.ATOM_UTF8, name.length);
			}
		}
		putBytes(name);
	}

	void integer(IntegerTerm integer) {
		BigInteger big = integer.big;
		if (big == null) {
			integer(integer.value);
			return;
		}
		byte[] magnitude = big.abs().toByteArray();
		int length = magnitude.length - ((magnitude[0] == 0) ? 1 : 0);
		if (length <= MAX_SMALL) {
			put8(Tags.SMALL_BIG, length);
		}
		else {
			put32(Tags.LARGE_BIG, length);
		}
		put((big.signum() < 0) ? 1 : 0);
		int at = claim(length);
		for (int i = 0; i < length; i++) {
			this.bytes[at + i] = magnitude[magnitude.length - 1 - i];
		}
	}

	void integer(long value) {
		if ((value & ~0xFFL) == 0) {
			put8(Tags.SMALL_INTEGER, (int) value);
		}
		else if (value == (int) value) {
			put32(Tags.INTEGER, (int) value);
		}
		else {
			// Read as unsigned, the negation of Long.MIN_VALUE is right too.
			long magnitude = (value < 0) ? -value : value;
			int length = 8 - Long.numberOfLeadingZeros(magnitude) / 8;
			int at = claim(3L + length);
			this.bytes[at] = Tags.SMALL_BIG;
			this.bytes[at + 1] = (byte) length;
			this.bytes[at + 2] = (byte) (value >>> 63);
			Bytes.putLittleEndian(this.bytes, at + 3, magnitude);
		}
	}

	void floating(double value, Dialect dialect) {
		if (dialect.floats() == Dialect.Floats.TEXT) {
			put(Tags.FLOAT);
			putBytes(FloatText.toWire(value));
		}
		else {
			int at = claim(9);
			this.bytes[at] = Tags.NEW_FLOAT;
			Bytes.put64(this.bytes, at + 1, Double.doubleToRawLongBits(value));
		}
	}

	private void binary(BinaryTerm binary, Dialect dialect) {
		String encoding = binary.encoding;
		if (encoding == null || !dialect.version2()) {
			sized(Tags.BINARY, binary.bytes);
		}
		else if (encoding.equals(BinaryTerm.UTF_8)) {
			sized(Tags.V2_UTF8_STRING, binary.bytes);
		}
		else {
			sized(Tags.V2_ENCODED_STRING, binary.bytes);
			sized(Tags.BINARY, encoding.getBytes(StandardCharsets.ISO_8859_1));
		}
	}

	void text(int tag, String text) {
		sized(tag, text.getBytes(StandardCharsets.UTF_8));
	}

	private void sized(int tag, byte[] content) {
		if (content.length >= LargeContents.MIN_SIZE && this.defersLargeContents) {
			defer(tag, content);
			return;
		}
		int at = claimSized(tag, content.length);
		System.arraycopy(content, 0, this.bytes, at, content.length);
	}

	private void defer(int tag, byte[] content) {
		put32(tag, content.length);
		if (this.deferred == null) {
			this.deferred = new LargeContents();
		}
		this.deferred.add(this.size, content);
		checkSize(this.deferred);
	}

	private void checkSize(LargeContents contents) {
		if (this.size + contents.size() > this.limits.maxArraySize()) {
			throw Limits.tooLarge(this.limits.maxArraySize());
		}
	}

	/** Returns the whole message, with what was left out of the buffer. */
	byte[] finish() {
		if (this.deferred == null) {
			return toByteArray();
		}
		checkSize(this.deferred);
		return this.deferred.merge(this.bytes, this.size);
	}

	private int claimSized(int tag, int length) {
		int at = claim(5L + length);
		this.bytes[at] = (byte) tag;
		Bytes.put32(this.bytes, at + 1, length);
		return at + 5;
	}

	void tupleHeader(int arity) {
		if (arity <= MAX_SMALL) {
			put8(Tags.SMALL_TUPLE, arity);
		}
		else {
			put32(Tags.LARGE_TUPLE, arity);
		}
	}

	void emptyList(Dialect dialect) {
		if (dialect.complexEmptyList()) {
			complexHeader(AtomTerm.NIL, 2, dialect);
		}
		else {
			put(Tags.NIL);
		}
	}

	void complexHeader(AtomTerm type, int arity, Dialect dialect) {
		tupleHeader(arity);
		atom(ComplexTypes.BERT, dialect);
		atom(type, dialect);
	}

	private void list(ListTerm list, Dialect dialect, int depth) {
		int length = list.size();
		if (length == 0) {
			emptyList(dialect);
		}
		else if (dialect.compactByteLists() && length <= MAX_BYTE_LIST && areBytes(list.terms)) {
			put16(Tags.STRING, length);
			putBytes(list.bytes);
			for (Term element : list.terms) {
				put((int) ((IntegerTerm) element).value);
			}
		}
		else {
			put32(Tags.LIST, length);
			children(list.terms, dialect, depth);
			for (Term[] page : list.pages) {
				children(page, dialect, depth);
			}
			for (byte element : list.bytes) {
				put8(Tags.SMALL_INTEGER, element);
			}
			put(Tags.NIL);
		}
	}

	private static boolean areBytes(Term[] terms) {
		for (Term term : terms) {
			if (!(term instanceof IntegerTerm integer && integer.isByte())) {
				return false;
			}
		}
		return true;
	}

	private void map(MapTerm map, Dialect dialect, int depth) {
		if (dialect.maps() == Dialect.Maps.NATIVE) {
			put32(Tags.MAP, map.size());
			children(map.entries, dialect, depth);
			return;
		}
		checkDepth(map.size(), depth);
		complexHeader(ComplexTypes.DICT, 3, dialect);
		if (!map.isEmpty()) {
			put32(Tags.LIST, map.size());
		}
		for (int i = 0; i < map.entries.length; i += 2) {
			tupleHeader(2);
			term(map.entries[i], dialect.insideMap(), depth + 1);
			term(map.entries[i + 1], dialect.insideMap(), depth + 1);
		}
		put(Tags.NIL);
	}

	private void rareTerm(Term term, Dialect dialect, int depth) {
		if (term instanceof ImproperListTerm list) {
			put32(Tags.LIST, list.elements.length);
			children(list.elements, dialect, depth);
			term(list.tail(), dialect, depth + 1);
		}
		else if (term instanceof BitStringTerm bits) {
			put32(Tags.BIT_BINARY, bits.bytes.length);
			put(bits.lastBits);
			putBytes(bits.bytes);
		}
		else if (term instanceof ExportTerm export) {
			this.hasAmbiguousFun |= dialect.version2();
			put(Tags.EXPORT);
			atom(export.module(), dialect);
			atom(export.function(), dialect);
			integer(export.arity());
		}
		else if (term instanceof FunTerm fun) {
			fun(fun, dialect, depth);
		}
		else if (term instanceof RecordTerm record) {
			record(record, dialect, depth);
		}
		else {
			identifier(term, dialect);
		}
	}

	private void identifier(Term term, Dialect dialect) {
		if (term instanceof PidTerm pid) {
			put(Tags.NEW_PID);
			atom(pid.node(), dialect);
			putWords(pid.id(), pid.serial(), pid.creation());
		}
		else if (term instanceof PortTerm port) {
			boolean wide = (port.id() >>> PORT_BITS) != 0;
			put(wide ? Tags.V4_PORT : Tags.NEW_PORT);
			atom(port.node(), dialect);
			if (wide) {
				putWord((int) (port.id() >>> 32));
			}
			putWords((int) port.id(), port.creation());
		}
		else {
			ReferenceTerm reference = (ReferenceTerm) term;
			put16(Tags.NEWER_REFERENCE, reference.words.length);
			atom(reference.node(), dialect);
			putWord(reference.creation());
			putWords(reference.words);
		}
	}

	private void putWords(int... words) {
		for (int word : words) {
			putWord(word);
		}
	}

	private void fun(FunTerm fun, Dialect dialect, int depth) {
		this.hasAmbiguousFun |= dialect.version2();
		// A fun states its size, which is measured in the buffer.
		this.defersLargeContents = false;
		int sizeField = this.size + 1;
		put32(Tags.NEW_FUN, 0);
		putBytes(fun.signature);
		putWord(fun.freeVariables.length);
		atom(fun.module(), dialect);
		integer(fun.oldIndex);
		integer(fun.oldUniq);
		identifier(fun.creator(), dialect);
		children(fun.freeVariables, opaque(dialect), depth);
		Bytes.put32(this.bytes, sizeField, this.size - sizeField);
	}

	private void record(RecordTerm record, Dialect dialect, int depth) {
		MapTerm fields = record.fields();
		put32(Tags.RECORD, fields.size());
		put(record.flags());
		atom(record.module(), dialect);
		atom(record.name(), dialect);
		Term[] values = new Term[fields.size()];
		for (int i = 0; i < values.length; i++) {
			atom(fields.keyAt(i).asAtom(), dialect);
			values[i] = fields.valueAt(i);
		}
		children(values, opaque(dialect), depth);
	}

	// No peer looks for complex types inside a fun or a native record.
	private static Dialect opaque(Dialect dialect) {
		return dialect.toBuilder().maps(Dialect.Maps.NATIVE).complexEmptyList(false).build();
	}

	/** Compresses the message that the buffer holds, unless that would not shrink it. */
	void compress(int level) {
		int plainSize = this.size - 1;
		// The tag and the size take five bytes.
		byte[] deflated = new byte[Math.max(plainSize - 5, 0)];
		Deflater deflater = new Deflater(level);
		try {
			deflater.setInput(this.bytes, 1, plainSize);
			deflater.finish();
			int length = 0;
			while (!deflater.finished() && length < deflated.length) {
				length += deflater.deflate(deflated, length, deflated.length - length);
			}
			if (deflater.finished()) {
				this.size = 1;
				put32(Tags.COMPRESSED, plainSize);
				putBytes(deflated, 0, length);
			}
		}
		finally {
			deflater.end();
		}
	}

	/** Rewrites the unfinished list at the end under tag 107, if it holds only bytes. */
	boolean compactByteList(int header, int length) {
		for (int i = 0; i < length; i++) {
			if (this.bytes[header + 5 + 2 * i] != Tags.SMALL_INTEGER) {
				return false;
			}
		}
		this.size = header;
		put16(Tags.STRING, length);
		for (int i = 0; i < length; i++) {
			this.bytes[this.size++] = this.bytes[header + 6 + 2 * i];
		}
		return true;
	}

}
