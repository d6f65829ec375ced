package io.bertgateway.core;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Erlang's two orders of terms. In both, number &lt; atom &lt; reference &lt; fun &lt;
 * port &lt; pid &lt; tuple &lt; map &lt; list &lt; bit string.
 */
public enum TermOrder implements Comparator<Term> {

	/**
	 * The order of {@code <} and {@code lists:sort/1}: 1 equals 1.0, and -0.0 equals 0.0.
	 */
	STANDARD,

	/** The order of a map's keys: integers come before floats, and -0.0 before 0.0. */
	MAP_KEY;

	@Override
	public int compare(Term left, Term right) {
		int order = Integer.compare(rank(left), rank(right));
		if (order != 0) {
			return order;
		}
		return switch (left.kind()) {
			case INTEGER, FLOAT -> numbers(left, right);
			case ATOM -> atoms((AtomTerm) left, (AtomTerm) right);
			case REFERENCE -> references((ReferenceTerm) left, (ReferenceTerm) right);
			case FUN -> funs((FunTerm) left, (FunTerm) right);
			case EXPORT -> exports((ExportTerm) left, (ExportTerm) right);
			case PORT -> ports((PortTerm) left, (PortTerm) right);
			case PID -> pids((PidTerm) left, (PidTerm) right);
			case TUPLE -> arrays(((TupleTerm) left).elements, ((TupleTerm) right).elements);
			case RECORD -> records((RecordTerm) left, (RecordTerm) right);
			case MAP -> maps((MapTerm) left, (MapTerm) right);
			case LIST, IMPROPER_LIST -> lists(left, right);
			case BINARY, BIT_STRING -> bits(left, right);
		};
	}

	private int rank(Term term) {
		return switch (term.kind()) {
			case INTEGER -> 0;
			case FLOAT -> (this == MAP_KEY) ? 1 : 0;
			case ATOM -> 2;
			case REFERENCE -> 3;
			case FUN -> 4;
			case EXPORT -> 5;
			case PORT -> 6;
			case PID -> 7;
			case TUPLE -> 8;
			case RECORD -> 9;
			case MAP -> 10;
			case LIST, IMPROPER_LIST -> 11;
			case BINARY, BIT_STRING -> 12;
		};
	}

	private int numbers(Term left, Term right) {
		if (left instanceof IntegerTerm a && right instanceof IntegerTerm b) {
			return (a.fitsLong() && b.fitsLong()) ? Long.compare(a.value, b.value)
					: a.bigIntegerValue().compareTo(b.bigIntegerValue());
		}
		if (left instanceof FloatTerm a && right instanceof FloatTerm b) {
			return (this == STANDARD && a.value() == b.value()) ? 0 : Double.compare(a.value(), b.value());
		}
		return exact(left).compareTo(exact(right));
	}

	private static BigDecimal exact(Term number) {
		return (number instanceof IntegerTerm integer) ? new BigDecimal(integer.bigIntegerValue())
				: new BigDecimal(number.asFloat().value());
	}

	// UTF-8 sorts by code point, which Java's strings do not.
	private static int atoms(AtomTerm left, AtomTerm right) {
		return Arrays.compareUnsigned(left.utf8, right.utf8);
	}

	private static int nodes(AtomTerm left, int leftCreation, AtomTerm right, int rightCreation) {
		int order = atoms(left, right);
		return (order != 0) ? order : Integer.compareUnsigned(leftCreation, rightCreation);
	}

	private static int references(ReferenceTerm left, ReferenceTerm right) {
		int order = nodes(left.node(), left.creation(), right.node(), right.creation());
		for (int i = ReferenceTerm.MAX_WORDS - 1; order == 0 && i >= 0; i--) {
			order = Integer.compareUnsigned(left.word(i), right.word(i));
		}
		return order;
	}

	private static int ports(PortTerm left, PortTerm right) {
		int order = nodes(left.node(), left.creation(), right.node(), right.creation());
		return (order != 0) ? order : Long.compareUnsigned(left.id(), right.id());
	}

	private static int pids(PidTerm left, PidTerm right) {
		int order = Integer.compareUnsigned(left.serial(), right.serial());
		order = (order != 0) ? order : Integer.compareUnsigned(left.id(), right.id());
		return (order != 0) ? order : nodes(left.node(), left.creation(), right.node(), right.creation());
	}

	private static int exports(ExportTerm left, ExportTerm right) {
		int order = atoms(left.module(), right.module());
		order = (order != 0) ? order : atoms(left.function(), right.function());
		return (order != 0) ? order : Integer.compare(left.arity(), right.arity());
	}

	private int funs(FunTerm left, FunTerm right) {
		int order = atoms(left.module(), right.module());
		order = (order != 0) ? order : Integer.compare(left.index(), right.index());
		order = (order != 0) ? order : Integer.compare(left.oldUniq, right.oldUniq);
		return (order != 0) ? order : arrays(left.freeVariables, right.freeVariables);
	}

	private int records(RecordTerm left, RecordTerm right) {
		int order = atoms(left.module(), right.module());
		order = (order != 0) ? order : atoms(left.name(), right.name());
		order = (order != 0) ? order : Integer.compare(left.flags(), right.flags());
		return (order != 0) ? order : arrays(left.fields().entries, right.fields().entries);
	}

	private int arrays(Term[] left, Term[] right) {
		int order = Integer.compare(left.length, right.length);
		for (int i = 0; order == 0 && i < left.length; i++) {
			order = compare(left[i], right[i]);
		}
		return order;
	}

	private int maps(MapTerm left, MapTerm right) {
		if (left.size() != right.size()) {
			return Integer.compare(left.size(), right.size());
		}
		int[] leftOrder = left.keyOrder();
		int[] rightOrder = right.keyOrder();
		int order = 0;
		for (int i = 0; order == 0 && i < leftOrder.length; i++) {
			order = MAP_KEY.compare(left.keyAt(leftOrder[i]), right.keyAt(rightOrder[i]));
		}
		for (int i = 0; order == 0 && i < leftOrder.length; i++) {
			order = compare(left.valueAt(leftOrder[i]), right.valueAt(rightOrder[i]));
		}
		return order;
	}

	private int lists(Term left, Term right) {
		List<Term> a = elements(left);
		List<Term> b = elements(right);
		for (int i = 0; i < Math.min(a.size(), b.size()); i++) {
			int order = compare(a.get(i), b.get(i));
			if (order != 0) {
				return order;
			}
		}
		if (a.size() == b.size()) {
			return (left instanceof ListTerm && right instanceof ListTerm) ? 0 : compare(tail(left), tail(right));
		}
		// The shorter list's tail meets a list that has elements left.
		Term tail = tail((a.size() < b.size()) ? left : right);
		boolean shorterFirst = rank(tail) <= rank(ListTerm.EMPTY);
		return (shorterFirst == (a.size() < b.size())) ? -1 : 1;
	}

	private static List<Term> elements(Term list) {
		return (list instanceof ImproperListTerm improper) ? improper.elements() : list.asList().elements();
	}

	private static Term tail(Term list) {
		return (list instanceof ImproperListTerm improper) ? improper.tail() : ListTerm.EMPTY;
	}

	// Unused bits are zero, so the bytes decide unless one is a prefix of the other.
	private static int bits(Term left, Term right) {
		int order = Arrays.compareUnsigned(bytes(left), bytes(right));
		return (order != 0) ? order : Integer.compare(lastBits(left), lastBits(right));
	}

	private static byte[] bytes(Term bits) {
		return (bits instanceof BitStringTerm string) ? string.bytes : bits.asBinary().bytes;
	}

	private static int lastBits(Term bits) {
		return (bits instanceof BitStringTerm string) ? string.lastBits : 8;
	}

}
