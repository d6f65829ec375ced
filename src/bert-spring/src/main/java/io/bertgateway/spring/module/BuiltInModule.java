package io.bertgateway.spring.module;

import java.util.List;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.FloatTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.spring.annotation.AuthData;
import io.bertgateway.spring.annotation.BertFunction;

/** The module {@code Bert}: BertGate's functions for trying a client out, and a sum. */
final class BuiltInModule {

	private static final Term PONG = Term.atom("pong");

	@BertFunction(blocking = false)
	Term ping() {
		return PONG;
	}

	@BertFunction(blocking = false)
	Term sum(Term x, Term y) {
		if (x instanceof IntegerTerm a && y instanceof IntegerTerm b) {
			return Term.integer(a.bigIntegerValue().add(b.bigIntegerValue()));
		}
		return Term.floating(number(1, x) + number(2, y));
	}

	private static double number(int position, Term term) {
		if (term instanceof FloatTerm number) {
			return number.value();
		}
		if (term instanceof IntegerTerm number) {
			return number.bigIntegerValue().doubleValue();
		}
		throw new BertServerException(422,
				"argument " + position + " of Bert.sum/2: expected a number, found " + term.toString(80));
	}

	@BertFunction(blocking = false)
	@Nullable Object authData(@AuthData @Nullable Object authData) {
		return authData;
	}

	@BertFunction(blocking = false)
	int someInteger() {
		return 1234;
	}

	@BertFunction(blocking = false)
	double someFloat() {
		return 1.234;
	}

	@BertFunction(blocking = false)
	AtomTerm someAtom() {
		return Term.atom("this_is_atom");
	}

	@BertFunction(blocking = false)
	TupleTerm someTuple() {
		return Term.tuple(Term.integer(1), Term.integer(2), Term.integer(3), Term.integer(4));
	}

	@BertFunction(blocking = false)
	List<Integer> someBytelist() {
		return List.of(1, 2, 3, 4);
	}

	@BertFunction(blocking = false)
	List<Object> someList() {
		return List.of(1, 2, List.of(3, 4));
	}

	@BertFunction(blocking = false)
	String someBinary() {
		return "This is a binary";
	}

	@BertFunction(blocking = false)
	Term someMap() {
		return Term.mapOf(Term.atom("a"), Term.integer(1), Term.atom("b"), Term.integer(2));
	}

	@BertFunction(blocking = false)
	void exception1() {
		throw new RuntimeException("Test exception");
	}

	@BertFunction(blocking = false)
	void exception2() {
		throw new IllegalArgumentException("argument error");
	}

}
