package io.bertgateway.jackson;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.exc.StreamWriteException;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;

/** Elixir's {@code Decimal} and {@code MapSet}. A reader returns null for other terms. */
final class ElixirValues {

	private static final AtomTerm DECIMAL = Term.atom("Elixir.Decimal");

	private static final AtomTerm MAP_SET = Term.atom("Elixir.MapSet");

	private ElixirValues() {
	}

	/** Also returns null for NaN and the infinities, whose coefficient is an atom. */
	static @Nullable BigDecimal decimal(Term term) {
		Struct struct = Struct.of(DECIMAL, term);
		if (struct == null || !(struct.get("coef") instanceof IntegerTerm coefficient)) {
			return null;
		}
		int sign = struct.integer("sign");
		BigInteger digits = coefficient.bigIntegerValue();
		return ((sign == 1 || sign == -1) && digits.signum() >= 0)
				? new BigDecimal((sign < 0) ? digits.negate() : digits, Math.negateExact(struct.integer("exp"))) : null;
	}

	static Term toDecimal(BigDecimal value) {
		return Struct.write(DECIMAL, Map.of("sign", Term.integer((value.signum() < 0) ? -1 : 1), "coef",
				Term.integer(value.unscaledValue().abs()), "exp", Term.integer(-(long) value.scale())));
	}

	static @Nullable List<Term> members(Term term) {
		Struct struct = Struct.of(MAP_SET, term);
		Term members = (struct != null) ? struct.get("map") : AtomTerm.NIL;
		if (!(members instanceof MapTerm || ComplexTypes.isDict(members))) {
			return null;
		}
		MapTerm map = ComplexTypes.toMap(members);
		return IntStream.range(0, map.size()).mapToObj(map::keyAt).toList();
	}

	/** Returns the set of a list's elements. */
	static Term toMapSet(Term list) {
		List<Term> entries = new ArrayList<>();
		Term last = null;
		for (Term member : Unordered.sort(list).asList().elements()) {
			if (member.equals(last)) {
				throw new StreamWriteException(null,
						"Two elements of a Set are written as the same term, so a MapSet would lose one");
			}
			Collections.addAll(entries, member, ListTerm.EMPTY);
			last = member;
		}
		return Struct.write(MAP_SET, Map.of("map", Term.mapOf(entries.toArray(Term[]::new))));
	}

}
