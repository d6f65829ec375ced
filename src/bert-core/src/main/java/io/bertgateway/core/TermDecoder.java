package io.bertgateway.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.LongConsumer;

import org.jspecify.annotations.Nullable;

/**
 * Builds one term from bytes that are all in memory. An instance serves one message.
 */
class TermDecoder {

	/** An estimate of the heap that a term takes: its object, and the slot for it. */
	private static final int HEAP_PER_TERM = 48;

	private static final int HEAP_PER_ATOM = 112;

	private static final int HEAP_STEP = 64 * 1024;

	final Limits limits;

	private final @Nullable LongConsumer allocation;

	byte[] bytes;

	int position;

	int end;

	/** Added to a position, this gives its offset in the input. */
	long base;

	boolean version2;

	/** How many more terms containers may declare. */
	private long termsLeft;

	private long termsAtFirst;

	private boolean boundedByMaxTerms;

	/** Heap that has been reported and not yet taken. */
	private long heapCredit;

	TermDecoder(byte[] bytes, int start, int end, long offset, Limits limits, @Nullable LongConsumer allocation) {
		this.bytes = bytes;
		this.position = start;
		this.end = end;
		this.base = offset - start;
		this.limits = limits;
		this.allocation = allocation;
	}

	/** Reads a version byte and a term, and leaves the position after them. */
	final Term message() {
		int start = this.position;
		this.version2 = Tags.isVersion2(u8(), offset(start));
		if (this.position < this.end && this.bytes[this.position] == Tags.COMPRESSED) {
			return compressed(start);
		}
		return body(0);
	}

	/** Reads a term that has no version byte and lies inside so many containers. */
	final Term body(int depth) {
		return body(depth, this.limits.maxTerms() - 1);
	}

	final Term body(int depth, long maxChildren) {
		// Every term takes a byte, so all containers together cannot honestly declare
		// more terms than there are bytes. That keeps their arrays linear in the input.
		int available = this.end - this.position;
		this.boundedByMaxTerms = maxChildren < available;
		this.termsLeft = Math.min(maxChildren, available - 1L);
		this.termsAtFirst = this.termsLeft;
		try {
			return term(depth);
		}
		catch (StackOverflowError ex) {
			throw Limits.tooDeepForStack();
		}
	}

	final long declaredTerms() {
		return this.termsAtFirst - this.termsLeft;
	}

	/** Is told that the message, which had so many bytes, has been read without fault. */
	void accepted(int size) {
	}

	final void skipTerm() {
		TermScanner scanner = new TermScanner(this.limits, this.version2, Long.MAX_VALUE,
				this.boundedByMaxTerms ? this.termsLeft : Long.MAX_VALUE);
		this.position = scanner.advance(this.bytes, this.position, this.end, this.base);
		if (!scanner.isDone()) {
			throw IncompleteTermException.at(offset(this.end));
		}
	}

	Term compressed(int start) {
		byte[] input = this.bytes;
		int inputEnd = this.end;
		int header = take(5);
		int after;
		try (Inflation inflation = new Inflation(Bytes.u32(input, header + 1), this.limits, offset(header))) {
			inflation.supply(input, this.position, inputEnd - this.position);
			this.bytes = inflation.readAll(this::charge);
			after = inputEnd - inflation.unusedInput();
		}
		long inputBase = this.base;
		this.base = offset(start) + 1;
		this.position = 0;
		this.end = this.bytes.length;
		Term term;
		try {
			term = body(0);
		}
		catch (IncompleteTermException ex) {
			throw Inflation.endsEarly(ex.offset());
		}
		if (this.position < this.end) {
			throw Inflation.endsLate(offset(this.position));
		}
		this.bytes = input;
		this.base = inputBase;
		this.position = after;
		this.end = inputEnd;
		return term;
	}

	Term term(int depth) {
		int start = this.position;
		int tag = u8();
		return switch (tag) {
			case Tags.SMALL_INTEGER -> IntegerTerm.ofByte(this.bytes[take(1)]);
			case Tags.INTEGER -> IntegerTerm.of(i32());
			case Tags.SMALL_BIG -> bigInteger(u8(), start);
			case Tags.NEW_FLOAT -> new FloatTerm(Scalars.binaryFloat(this.bytes, take(8), offset(start)));
			case Tags.SMALL_ATOM_UTF8 -> atom(u8(), true, start);
			case Tags.ATOM -> atom(u16(), false, start);
			case Tags.BINARY -> new BinaryTerm(copy(u32()), null);
			case Tags.SMALL_TUPLE -> new TupleTerm(children(u8(), depth, start));
			case Tags.NIL -> ListTerm.EMPTY;
			case Tags.STRING -> ListTerm.ofBytes(copy(u16()));
			case Tags.LIST -> list(depth, start);
			case Tags.MAP -> map(children(2 * u32(), depth, start), start);
			default -> rareTerm(tag, depth, start);
		};
	}

	private Term rareTerm(int tag, int depth, int start) {
		return switch (tag) {
			case Tags.LARGE_BIG -> bigInteger(u32(), start);
			case Tags.FLOAT -> new FloatTerm(Scalars.textFloat(this.bytes, take(FloatText.WIRE_SIZE), offset(start)));
			case Tags.SMALL_ATOM -> atom(u8(), false, start);
			case Tags.ATOM_UTF8 -> atom(u16(), true, start);
			case Tags.LARGE_TUPLE -> new TupleTerm(children(u32(), depth, start));
			default -> new RareTermDecoder(this, start).term(tag, depth);
		};
	}

	final AtomTerm atom(int length, boolean utf8, int start) {
		int at = take(length);
		if (this.allocation != null) {
			charge(HEAP_PER_ATOM + 3L * length);
		}
		return Scalars.atom(this.bytes, at, length, utf8, offset(start));
	}

	/** Checks an atom that is part of a pid, a fun or the like. */
	AtomTerm namePart(AtomTerm atom, int start) {
		return atom;
	}

	private IntegerTerm bigInteger(long size, int start) {
		this.limits.checkIntegerSize(size, offset(start));
		int at = take(size + 1);
		if (size >= 8) {
			charge(64 + 2 * size);
		}
		return Scalars.bigInteger(this.bytes, at, (int) size);
	}

	Term map(Term[] entries, int start) {
		Term duplicate = MapKeys.findDuplicate(entries);
		if (duplicate != null) {
			throw malformed("A map has the key " + duplicate.toString(60) + " twice", start);
		}
		return new MapTerm(entries);
	}

	private Term list(int depth, int start) {
		long count = u32();
		if (count > ListTerm.MAX_UNPAGED && keepsEveryElement()) {
			return longList(declare(count, depth, start), depth);
		}
		Term[] elements = children(count, depth, start);
		if (peek() == Tags.NIL) {
			this.position++;
			return list(elements, ListTerm.EMPTY);
		}
		return listWithTail(elements, depth);
	}

	private Term longList(int count, int depth) {
		Term[][] pages = new Term[(count - 1) / ListTerm.PAGE + 1][];
		for (int i = 0; i < pages.length; i++) {
			pages[i] = fill(new Term[Math.min(ListTerm.PAGE, count - i * ListTerm.PAGE)], depth);
		}
		ListTerm list = ListTerm.ofPages(pages);
		if (peek() == Tags.NIL) {
			this.position++;
			return list;
		}
		return listWithTail(list.elements().toArray(TermArrays.EMPTY), depth);
	}

	boolean keepsEveryElement() {
		return true;
	}

	// A tail that is a list continues this one. A loop keeps a long chain off the stack.
	private Term listWithTail(Term[] elements, int depth) {
		List<Term> all = new ArrayList<>(Arrays.asList(elements));
		while (peek() == Tags.LIST) {
			int segment = take(1);
			Collections.addAll(all, children(u32(), depth, segment));
		}
		if (peek() == Tags.NIL) {
			this.position++;
			return list(all.toArray(TermArrays.EMPTY), ListTerm.EMPTY);
		}
		if (peek() != Tags.STRING && !all.isEmpty()) {
			declare(1, depth, this.position);
		}
		Term tail = term(all.isEmpty() ? depth : depth + 1);
		if (tail instanceof ListTerm rest) {
			charge(4L * rest.size());
		}
		return list(all.toArray(TermArrays.EMPTY), tail);
	}

	Term list(Term[] elements, Term tail) {
		return ImproperListTerm.join(elements, tail);
	}

	final Term[] children(long count, int depth, int start) {
		return fill(new Term[declare(count, depth, start)], depth);
	}

	private Term[] fill(Term[] children, int depth) {
		for (int i = 0; i < children.length; i++) {
			children[i] = term(depth + 1);
		}
		return children;
	}

	/** Admits the children of a container before their array is allocated. */
	final int declare(long count, int depth, int start) {
		if (count > this.end - this.position || (count > this.termsLeft && !this.boundedByMaxTerms)) {
			throw IncompleteTermException.forChildren(count, offset(start));
		}
		this.termsLeft = this.limits.admit(this.termsLeft, count, depth, offset(start));
		charge(count * HEAP_PER_TERM);
		return (int) count;
	}

	final void charge(long heap) {
		if (this.allocation != null) {
			this.heapCredit -= heap;
			if (this.heapCredit < 0) {
				long reserve = Math.min(HEAP_STEP, 32L * (this.end - this.position));
				this.allocation.accept(reserve - this.heapCredit);
				this.heapCredit = reserve;
			}
		}
	}

	final byte[] copy(long length) {
		int at = take(length);
		charge(length);
		return Arrays.copyOfRange(this.bytes, at, at + (int) length);
	}

	/** Steps over so many bytes and returns where they start. */
	final int take(long length) {
		int at = this.position;
		if (length > this.end - at) {
			throw IncompleteTermException.at(offset(this.end));
		}
		this.position = at + (int) length;
		return at;
	}

	final int peek() {
		int next = u8();
		this.position--;
		return next;
	}

	final int u8() {
		return this.bytes[take(1)] & 0xFF;
	}

	final int u16() {
		return Bytes.u16(this.bytes, take(2));
	}

	final int i32() {
		return Bytes.i32(this.bytes, take(4));
	}

	final long u32() {
		return Bytes.u32(this.bytes, take(4));
	}

	final long offset(int position) {
		return this.base + position;
	}

	final MalformedTermException malformed(String problem, int position) {
		return new MalformedTermException(problem, offset(position));
	}

}
