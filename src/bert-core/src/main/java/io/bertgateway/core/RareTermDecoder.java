package io.bertgateway.core;

import java.nio.charset.StandardCharsets;

/**
 * Decodes one of the terms that ordinary data seldom holds: identifiers, funs, native
 * records, bit strings and the strings of version 2.
 */
final class RareTermDecoder {

	private static final int MAX_OLD_CREATION = 3;

	private static final int OLD_REFERENCE_BITS = 18;

	private final TermDecoder in;

	private final int start;

	RareTermDecoder(TermDecoder in, int start) {
		this.in = in;
		this.start = start;
	}

	Term term(int tag, int depth) {
		return switch (tag) {
			case Tags.BIT_BINARY -> bitString();
			case Tags.NEW_PID, Tags.PID -> pid(tag);
			case Tags.NEW_PORT, Tags.PORT -> new PortTerm(atom(), this.in.u32(), creation(tag == Tags.PORT));
			case Tags.V4_PORT -> new PortTerm(atom(), Bytes.i64(this.in.bytes, this.in.take(8)), this.in.i32());
			case Tags.REFERENCE -> oldReference();
			case Tags.NEWER_REFERENCE, Tags.NEW_REFERENCE -> reference(tag == Tags.NEW_REFERENCE);
			case Tags.EXPORT ->
				this.in.version2 ? new BinaryTerm(this.in.copy(this.in.u32()), BinaryTerm.UTF_8) : export();
			case Tags.NEW_FUN -> this.in.version2 ? encodedString() : fun(depth);
			case Tags.RECORD -> record(depth);
			default -> throw Tags.unreadable(tag, this.in.offset(this.start));
		};
	}

	private Term bitString() {
		long length = this.in.u32();
		int lastBits = this.in.u8();
		Scalars.checkLastBits(length, lastBits, this.in.offset(this.start));
		return BitStringTerm.of(this.in.copy(length), lastBits);
	}

	private Term encodedString() {
		byte[] text = this.in.copy(this.in.u32());
		require(this.in.u8() == Tags.BINARY, "A string's encoding is not named by a binary");
		return new BinaryTerm(text, new String(this.in.copy(this.in.u32()), StandardCharsets.ISO_8859_1));
	}

	private PidTerm pid(int tag) {
		require(tag == Tags.NEW_PID || tag == Tags.PID, "A fun's creator is not a pid");
		return new PidTerm(atom(), this.in.i32(), this.in.i32(), creation(tag == Tags.PID));
	}

	private Term oldReference() {
		AtomTerm node = atom();
		int word = oldFirstWord(this.in.i32());
		return new ReferenceTerm(node, creation(true), word);
	}

	private Term reference(boolean old) {
		int count = this.in.u16();
		require(count <= ReferenceTerm.MAX_WORDS, "A reference has more than 5 words");
		AtomTerm node = atom();
		int creation = creation(old);
		int[] words = new int[count];
		for (int i = 0; i < count; i++) {
			words[i] = (old && i == 0) ? oldFirstWord(this.in.i32()) : this.in.i32();
		}
		return new ReferenceTerm(node, creation, words);
	}

	private int oldFirstWord(int word) {
		require((word >>> OLD_REFERENCE_BITS) == 0, "The first word of an old reference has more than 18 bits");
		return word;
	}

	private int creation(boolean old) {
		int creation = old ? this.in.u8() : this.in.i32();
		require(!old || creation <= MAX_OLD_CREATION, "The creation of an old identifier is above 3");
		return creation;
	}

	private Term export() {
		AtomTerm module = atom();
		AtomTerm function = atom();
		int arity = integer();
		require(arity >= 0 && arity <= 255, "A fun's arity is not 0 to 255");
		return new ExportTerm(module, function, arity);
	}

	private Term fun(int depth) {
		// Like OTP, go by the contents and not by the size that precedes them.
		this.in.take(4);
		byte[] signature = this.in.copy(FunTerm.SIGNATURE_SIZE);
		long free = this.in.u32();
		return new FunTerm(signature, atom(), integer(), integer(), pid(this.in.u8()), values(free, depth));
	}

	private Term record(int depth) {
		long count = this.in.u32();
		int flags = this.in.u8();
		require(flags <= 1, "A native record has unknown flags");
		AtomTerm module = atom();
		AtomTerm name = atom();
		Term[] fields = new Term[2 * this.in.declare(count, depth, this.start)];
		for (int i = 0; i < count; i++) {
			fields[2 * i] = atom();
		}
		Term[] values = values(count, depth);
		for (int i = 0; i < count; i++) {
			fields[2 * i + 1] = values[i];
		}
		require(MapKeys.findDuplicate(fields) == null, "A native record has a field twice");
		return new RecordTerm(module, name, flags, new MapTerm(fields));
	}

	private Term[] values(long count, int depth) {
		return this.in.children(count, depth, this.start);
	}

	private AtomTerm atom() {
		int at = this.in.position;
		int tag = this.in.u8();
		int lengthSize = Tags.nameLengthSize(tag, this.in.offset(at));
		int length = Tags.atomLength(this.in.bytes, this.in.take(lengthSize), lengthSize);
		return this.in.namePart(this.in.atom(length, Tags.isUtf8Atom(tag), at), at);
	}

	private int integer() {
		int tag = this.in.u8();
		require(tag == Tags.SMALL_INTEGER || tag == Tags.INTEGER, "A number in a fun is not a small integer");
		return (tag == Tags.INTEGER) ? this.in.i32() : this.in.u8();
	}

	private void require(boolean condition, String problem) {
		if (!condition) {
			throw this.in.malformed(problem, this.start);
		}
	}

}
