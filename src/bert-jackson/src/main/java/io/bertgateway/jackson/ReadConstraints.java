package io.bertgateway.jackson;

import java.math.BigInteger;
import java.util.List;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.StreamReadConstraints;

import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.ImproperListTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.ListTerm;
import io.bertgateway.core.MapTerm;
import io.bertgateway.core.RecordTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

/**
 * Holds input to the {@link StreamReadConstraints} that a user has set. It looks at
 * terms, as a list of characters is text only to some targets, and a term may be taken
 * whole. An instance counts the tokens of one input.
 */
final class ReadConstraints {

	private static final double DIGITS_PER_BIT = Math.log10(2);

	private final StreamReadConstraints constraints;

	private long tokens;

	private ReadConstraints(StreamReadConstraints constraints) {
		this.constraints = constraints;
	}

	/** Returns null for Jackson's defaults, in place of which the limits hold. */
	static @Nullable ReadConstraints of(StreamReadConstraints constraints) {
		return constraints.equals(StreamReadConstraints.defaults()) ? null : new ReadConstraints(constraints);
	}

	void checkLength(long bytes) {
		this.constraints.validateDocumentLength(bytes);
	}

	/** Checks a term that stands inside so many containers. */
	void check(Term term, int depth) {
		count();
		String text = Texts.of(term);
		if (term instanceof MapTerm || ComplexTypes.isDict(term)) {
			checkEntries(ComplexTypes.toMap(term), depth + 1);
		}
		else if (term instanceof RecordTerm nativeRecord) {
			checkEntries(nativeRecord.fields(), depth + 1);
		}
		else if (term instanceof BinaryTerm binary) {
			this.constraints.validateStringLength((text != null) ? text.length() : binary.size());
		}
		else if (term instanceof IntegerTerm integer) {
			checkDigits(integer.bigIntegerValue().abs());
		}
		else if (term instanceof ImproperListTerm list) {
			checkElements(list.elements(), depth + 1);
			check(list.tail(), depth + 1);
		}
		else if (term instanceof ListTerm list) {
			checkElements(list.elements(), depth + 1);
		}
		else if (text != null) {
			this.constraints.validateStringLength(text.length());
		}
		else if (term instanceof TupleTerm tuple) {
			checkElements(tuple.elements(), ComplexTypes.isTime(tuple) ? depth : depth + 1);
		}
	}

	// Printing a number is quadratic, so it is done only close to the limit.
	private void checkDigits(BigInteger number) {
		int atLeast = (int) ((number.bitLength() - 1) * DIGITS_PER_BIT) + 1;
		this.constraints.validateIntegerLength(
				(atLeast == this.constraints.getMaxNumberLength()) ? number.toString().length() : atLeast);
	}

	private void checkElements(List<Term> elements, int depth) {
		this.constraints.validateNestingDepth(depth);
		elements.forEach((element) -> check(element, depth));
		count();
	}

	private void checkEntries(MapTerm map, int depth) {
		this.constraints.validateNestingDepth(depth);
		for (int i = 0; i < map.size(); i++) {
			String name = Texts.of(map.keyAt(i));
			if (name != null) {
				count();
				this.constraints.validateNameLength(name.length());
			}
			else {
				check(map.keyAt(i), depth);
			}
			check(map.valueAt(i), depth);
		}
		count();
	}

	private void count() {
		if (this.constraints.hasMaxTokenCount()) {
			this.constraints.validateTokenCount(++this.tokens);
		}
	}

}
