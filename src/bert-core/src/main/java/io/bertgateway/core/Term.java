package io.bertgateway.core;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import io.bertgateway.core.internal.IterationOrder;

/**
 * An immutable Erlang term. {@code equals} is Erlang's {@code =:=}, so {@code 1} differs
 * from {@code 1.0}. {@code toString} is one line of Erlang text, which Erlang reads back
 * as the same term unless it holds something that has no literal, such as a pid.
 */
public sealed interface Term extends Comparable<Term>
		permits AtomTerm, IntegerTerm, FloatTerm, BinaryTerm, BitStringTerm, TupleTerm, ListTerm, ImproperListTerm,
		MapTerm, PidTerm, PortTerm, ReferenceTerm, FunTerm, ExportTerm, RecordTerm {

	/**
	 * Returns an atom.
	 * @throws IllegalArgumentException if the name has more than 255 characters or a lone
	 * surrogate
	 */
	static AtomTerm atom(String name) {
		return AtomTerm.of(name);
	}

	static IntegerTerm integer(long value) {
		return IntegerTerm.of(value);
	}

	static IntegerTerm integer(BigInteger value) {
		return IntegerTerm.of(value);
	}

	/**
	 * Returns a float.
	 * @throws IllegalArgumentException for NaN and the infinities, which Erlang lacks
	 */
	static FloatTerm floating(double value) {
		return new FloatTerm(FloatTerm.requireFinite(value));
	}

	/** Returns the text as a binary in UTF-8. */
	static BinaryTerm binary(String text) {
		return new BinaryTerm(text.getBytes(StandardCharsets.UTF_8), BinaryTerm.UTF_8);
	}

	/** Returns a binary with a copy of the bytes. */
	static BinaryTerm binary(byte[] bytes) {
		return new BinaryTerm(bytes.clone(), null);
	}

	/** Returns a binary with a copy of a range of bytes. */
	static BinaryTerm binary(byte[] bytes, int offset, int length) {
		Objects.checkFromIndexSize(offset, length, bytes.length);
		return new BinaryTerm(Arrays.copyOfRange(bytes, offset, offset + length), null);
	}

	/**
	 * Returns the leading bits of the bytes: a {@link BinaryTerm} if they make whole
	 * bytes, else a {@link BitStringTerm}.
	 */
	static Term bitString(byte[] bytes, long bitLength) {
		if (bitLength < 0 || bitLength > 8L * bytes.length) {
			throw new IllegalArgumentException(bytes.length + " bytes do not hold " + bitLength + " bits");
		}
		return BitStringTerm.of(Arrays.copyOf(bytes, (int) ((bitLength + 7) / 8)), (int) (bitLength % 8));
	}

	/** Returns an Erlang string: the list of the text's code points. */
	static ListTerm charList(String text) {
		if (text.chars().allMatch((character) -> character < 256)) {
			return ListTerm.ofBytes(text.getBytes(StandardCharsets.ISO_8859_1));
		}
		return ListTerm.of(text.codePoints().mapToObj(IntegerTerm::of).toArray(Term[]::new));
	}

	static TupleTerm tuple(Term... elements) {
		return new TupleTerm(TermArrays.copyOf(elements));
	}

	static TupleTerm tuple(List<? extends Term> elements) {
		return new TupleTerm(TermArrays.copyOf(elements));
	}

	static ListTerm list(Term... elements) {
		return ListTerm.of(TermArrays.copyOf(elements));
	}

	static ListTerm list(List<? extends Term> elements) {
		return ListTerm.of(TermArrays.copyOf(elements));
	}

	/**
	 * Returns {@code [Elements | Tail]}: a {@link ListTerm} if the tail is one, the tail
	 * itself if there are no elements, else an {@link ImproperListTerm}.
	 */
	static Term cons(List<? extends Term> elements, Term tail) {
		return ImproperListTerm.join(TermArrays.copyOf(elements), Objects.requireNonNull(tail, "tail"));
	}

	/**
	 * Returns a map that keeps the order of the entries. If they have none, as in a
	 * {@code HashMap} or in {@code Map.of}, they are sorted by key, so that the bytes are
	 * the same on every run.
	 */
	static MapTerm map(Map<? extends Term, ? extends Term> entries) {
		List<Term> keysAndValues = new ArrayList<>(2 * entries.size());
		for (Map.Entry<? extends Term, ? extends Term> entry : entries.entrySet()) {
			keysAndValues.add(entry.getKey());
			keysAndValues.add(entry.getValue());
		}
		MapTerm map = MapTerm.checked(TermArrays.copyOf(keysAndValues));
		return IterationOrder.isDefined(entries) ? map : map.sorted();
	}

	/**
	 * Returns a map of a key, its value, the next key and so on.
	 * @throws IllegalArgumentException if a key repeats or has no value
	 */
	static MapTerm mapOf(Term... keysAndValues) {
		return MapTerm.checked(TermArrays.copyOf(keysAndValues));
	}

	TermKind kind();

	/** Tells whether this is the atom of that name. */
	default boolean isAtom(String name) {
		return this instanceof AtomTerm atom && atom.name().equals(name);
	}

	/** Returns this as an atom, or throws {@link TermMismatchException}. */
	default AtomTerm asAtom() {
		return TermKind.ATOM.cast(this, AtomTerm.class);
	}

	/** Returns this as an integer, or throws {@link TermMismatchException}. */
	default IntegerTerm asInteger() {
		return TermKind.INTEGER.cast(this, IntegerTerm.class);
	}

	/** Returns this as a float, or throws {@link TermMismatchException}. */
	default FloatTerm asFloat() {
		return TermKind.FLOAT.cast(this, FloatTerm.class);
	}

	/** Returns this as a binary, or throws {@link TermMismatchException}. */
	default BinaryTerm asBinary() {
		return TermKind.BINARY.cast(this, BinaryTerm.class);
	}

	/** Returns this as a tuple, or throws {@link TermMismatchException}. */
	default TupleTerm asTuple() {
		return TermKind.TUPLE.cast(this, TupleTerm.class);
	}

	/** Returns this as a proper list, or throws {@link TermMismatchException}. */
	default ListTerm asList() {
		return TermKind.LIST.cast(this, ListTerm.class);
	}

	/** Returns this as a map, or throws {@link TermMismatchException}. */
	default MapTerm asMap() {
		return TermKind.MAP.cast(this, MapTerm.class);
	}

	/**
	 * Compares in Erlang's term order. Where that calls different terms equal, as it does
	 * {@code 1} and {@code 1.0}, the integer comes first, so this agrees with
	 * {@code equals}.
	 * @see TermOrder
	 */
	@Override
	default int compareTo(Term other) {
		int order = TermOrder.STANDARD.compare(this, other);
		return (order != 0) ? order : TermOrder.MAP_KEY.compare(this, other);
	}

	/**
	 * Returns the text of this term for a message or a log. Longer text is cut to
	 * {@code maxLength} characters, the last three being dots, and the work done depends
	 * on that length and not on the term's size. Control characters are escaped.
	 */
	default String toString(int maxLength) {
		return TermPrinter.print(this, maxLength);
	}

}
