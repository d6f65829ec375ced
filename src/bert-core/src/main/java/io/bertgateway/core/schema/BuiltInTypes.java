package io.bertgateway.core.schema;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.BitStringTerm;
import io.bertgateway.core.ExportTerm;
import io.bertgateway.core.FloatTerm;
import io.bertgateway.core.FunTerm;
import io.bertgateway.core.ImproperListTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.PidTerm;
import io.bertgateway.core.PortTerm;
import io.bertgateway.core.ReferenceTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

/** The types that Erlang predefines. */
final class BuiltInTypes {

	static final Type ANY = new Type.Simple("any()", (term) -> true);

	private BuiltInTypes() {
	}

	static @Nullable Type named(String name) {
		Predicate<Term> test = switch (name) {
			case "any", "term", "dynamic" -> (term) -> true;
			case "none", "no_return" -> (term) -> false;
			case "atom", "module", "node" -> AtomTerm.class::isInstance;
			case "boolean" -> (term) -> term.isAtom("true") || term.isAtom("false");
			case "integer" -> IntegerTerm.class::isInstance;
			case "pos_integer" -> sign(1, 1);
			case "non_neg_integer" -> sign(0, 1);
			case "neg_integer" -> sign(-1, -1);
			case "byte", "arity" -> (term) -> isUpTo(term, 255);
			case "char" -> (term) -> isUpTo(term, Character.MAX_CODE_POINT);
			case "timeout" -> sign(0, 1).or((term) -> term.isAtom("infinity"));
			case "float" -> FloatTerm.class::isInstance;
			case "number" -> (term) -> term instanceof IntegerTerm || term instanceof FloatTerm;
			case "binary" -> bits(0, 8);
			case "nonempty_binary" -> bits(8, 8);
			case "bitstring" -> bits(0, 1);
			case "nonempty_bitstring" -> bits(1, 1);
			case "nil" -> Term.list()::equals;
			case "list" -> ListTerm.class::isInstance;
			case "nonempty_list" -> (term) -> term instanceof ListTerm list && list.size() > 0;
			case "maybe_improper_list" -> BuiltInTypes::isAnyList;
			case "nonempty_maybe_improper_list" -> (term) -> isAnyList(term) && !Term.list().equals(term);
			case "string" -> BuiltInTypes::isString;
			case "nonempty_string" -> (term) -> isString(term) && term.asList().size() > 0;
			case "iolist" -> (term) -> isAnyList(term) && isIoData(term);
			case "iodata" -> BuiltInTypes::isIoData;
			case "tuple" -> TupleTerm.class::isInstance;
			case "mfa" ->
				(term) -> term instanceof TupleTerm tuple && tuple.size() == 3 && tuple.get(0) instanceof AtomTerm
						&& tuple.get(1) instanceof AtomTerm && isUpTo(tuple.get(2), 255);
			case "map" -> MapTerm.class::isInstance;
			case "pid" -> PidTerm.class::isInstance;
			case "port" -> PortTerm.class::isInstance;
			case "reference" -> ReferenceTerm.class::isInstance;
			case "identifier" ->
				(term) -> term instanceof PidTerm || term instanceof PortTerm || term instanceof ReferenceTerm;
			case "function" -> function(-1);
			default -> null;
		};
		return (test != null) ? new Type.Simple(name + "()", test) : null;
	}

	/** Funs of an arity, or of any if that is negative. */
	static Predicate<Term> function(int arity) {
		return (term) -> {
			int found = (term instanceof FunTerm fun) ? fun.arity()
					: (term instanceof ExportTerm export) ? export.arity() : -1;
			return found >= 0 && (arity < 0 || found == arity);
		};
	}

	static Type range(BigInteger low, BigInteger high) {
		return new Type.Simple(low + ".." + high, (term) -> term instanceof IntegerTerm integer
				&& integer.bigIntegerValue().compareTo(low) >= 0 && integer.bigIntegerValue().compareTo(high) <= 0);
	}

	/** Bit strings of {@code base} bits and any number of further units. */
	static Predicate<Term> bits(long base, long unit) {
		return (term) -> {
			long size = (term instanceof BinaryTerm binary) ? binary.size() * 8L
					: (term instanceof BitStringTerm bits) ? bits.bitLength() : -1;
			return (unit == 0) ? size == base : size >= base && (size - base) % unit == 0;
		};
	}

	private static Predicate<Term> sign(int low, int high) {
		return (term) -> term instanceof IntegerTerm integer && integer.bigIntegerValue().signum() >= low
				&& integer.bigIntegerValue().signum() <= high;
	}

	private static boolean isUpTo(Term term, int max) {
		return term instanceof IntegerTerm integer && integer.fitsLong() && integer.longValue() >= 0
				&& integer.longValue() <= max;
	}

	private static boolean isAnyList(Term term) {
		return term instanceof ListTerm || term instanceof ImproperListTerm;
	}

	private static boolean isString(Term term) {
		return term instanceof ListTerm list
				&& list.elements().stream().allMatch((element) -> isUpTo(element, Character.MAX_CODE_POINT));
	}

	private static boolean isIoData(Term term) {
		Deque<Term> pending = new ArrayDeque<>(List.of(term));
		while (!pending.isEmpty()) {
			Term next = pending.pop();
			List<Term> elements = List.of();
			if (next instanceof ListTerm list) {
				elements = list.elements();
			}
			else if (next instanceof ImproperListTerm list) {
				elements = list.elements();
				pending.push(list.tail());
			}
			else if (!(next instanceof BinaryTerm)) {
				return false;
			}
			elements.stream().filter((element) -> !isUpTo(element, 255)).forEach(pending::push);
		}
		return true;
	}

}
