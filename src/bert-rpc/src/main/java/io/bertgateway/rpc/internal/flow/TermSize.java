package io.bertgateway.rpc.internal.flow;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.BitStringTerm;
import io.bertgateway.core.FunTerm;
import io.bertgateway.core.ImproperListTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.RecordTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

/** Tells how much a term takes, so that it can be leased. */
public final class TermSize {

	private static final TermSize ON_WIRE = new TermSize(0);

	private static final TermSize ON_HEAP = new TermSize(32);

	/** Spares the stack. */
	private static final int MAX_DEPTH = 128;

	/**
	 * No term takes more heap than this for a byte of a message that is not compressed.
	 */
	private static final long MAX_HEAP_PER_BYTE = 32;

	private final int perObject;

	private TermSize(int perObject) {
		this.perObject = perObject;
	}

	/**
	 * Returns a number of bytes that the term takes at least when it is written, in any
	 * dialect. The count stops soon after it passes the limit.
	 */
	public static long atLeast(Term term, long limit) {
		return ON_WIRE.count(term, limit, 0);
	}

	/**
	 * Estimates the heap of a term that was read from so many uncompressed bytes. One
	 * that it cannot see through gets the most that they could take.
	 */
	public static long onHeap(Term term, int length) {
		long limit = MAX_HEAP_PER_BYTE * length;
		return Math.min(ON_HEAP.count(term, limit, 0), limit);
	}

	/** Estimates the heap of a list's item from its size on the wire. */
	public static long asItem(long length) {
		return 24 + 2 * length;
	}

	private long count(Term term, long limit, int depth) {
		if (term instanceof BinaryTerm binary) {
			return this.perObject + 5L + binary.size();
		}
		if (term instanceof AtomTerm atom) {
			return this.perObject + 2L + atom.name().length();
		}
		if (term instanceof IntegerTerm integer) {
			if (!integer.fitsLong()) {
				return this.perObject + (long) integer.bigIntegerValue().bitLength() / 8;
			}
			// In a list of bytes an integer takes one.
			return ((integer.longValue() >>> 8) == 0) ? 1 : this.perObject + 5L;
		}
		if (depth == MAX_DEPTH || term instanceof FunTerm) {
			return (this.perObject == 0) ? 1 : Math.max(limit, 1);
		}
		return countOther(term, limit, depth + 1);
	}

	private long countOther(Term term, long limit, int depth) {
		long size = this.perObject + 1L;
		if (term instanceof TupleTerm tuple) {
			for (int i = 0; i < tuple.size() && size <= limit; i++) {
				size += count(tuple.get(i), limit - size, depth);
			}
		}
		else if (term instanceof ListTerm list) {
			for (int i = 0; i < list.size() && size <= limit; i++) {
				size += count(list.get(i), limit - size, depth);
			}
		}
		else if (term instanceof MapTerm map) {
			for (int i = 0; i < map.size() && size <= limit; i++) {
				size += count(map.keyAt(i), limit - size, depth);
				size += count(map.valueAt(i), limit - size, depth);
			}
		}
		else if (term instanceof ImproperListTerm list) {
			size += count(Term.list(list.elements()), limit, depth);
			size += count(list.tail(), limit - size, depth);
		}
		else if (term instanceof RecordTerm record) {
			size += count(record.fields(), limit, depth);
		}
		else {
			size += (term instanceof BitStringTerm bits) ? 5 + bits.bitLength() / 8 : Double.BYTES;
		}
		return size;
	}

}
