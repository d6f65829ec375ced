package io.bertgateway.core.path;

import java.math.BigDecimal;
import java.util.OptionalInt;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.FloatTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

/** What a path compares values or keys with. */
@FunctionalInterface
interface Operand {

	/** Orders a value against this one; values of another kind have no order. */
	OptionalInt compare(Term value);

	default boolean matches(Term value) {
		return compare(value).orElse(1) == 0;
	}

	/** Text stands for an atom, a binary and a character list alike. */
	static Operand text(String text) {
		Term binary = Term.binary(text);
		Term characters = Term.charList(text);
		return (value) -> {
			if (value instanceof AtomTerm atom) {
				return OptionalInt.of(atom.name().equals(text) ? 0 : Term.binary(atom.name()).compareTo(binary));
			}
			if (value instanceof BinaryTerm) {
				return OptionalInt.of(value.compareTo(binary));
			}
			boolean isText = value instanceof ListTerm list
					&& list.elements().stream().allMatch(IntegerTerm.class::isInstance);
			return isText ? OptionalInt.of(value.compareTo(characters)) : OptionalInt.empty();
		};
	}

	static Operand literal(Term literal) {
		BigDecimal number = number(literal);
		if (number != null) {
			return (value) -> {
				BigDecimal other = number(value);
				return (other != null) ? OptionalInt.of(other.compareTo(number)) : OptionalInt.empty();
			};
		}
		return (value) -> {
			Term compared = (literal instanceof AtomTerm) ? plain(value) : value;
			return literal.getClass().isInstance(compared) ? OptionalInt.of(compared.compareTo(literal))
					: OptionalInt.empty();
		};
	}

	/** Gives BERT's complex true, false and nil as atoms. */
	static Term plain(Term value) {
		if (value instanceof TupleTerm tuple && tuple.size() == 2 && tuple.get(0).isAtom("bert")) {
			Term name = tuple.get(1);
			return (name.isAtom("true") || name.isAtom("false") || name.isAtom("nil")) ? name : value;
		}
		return value;
	}

	private static @Nullable BigDecimal number(Term term) {
		if (term instanceof IntegerTerm integer) {
			return new BigDecimal(integer.bigIntegerValue());
		}
		return (term instanceof FloatTerm floating) ? new BigDecimal(floating.value()) : null;
	}

}
