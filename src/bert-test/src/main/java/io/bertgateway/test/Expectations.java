package io.bertgateway.test;

import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;

/** The wording of a tester's failures. */
final class Expectations {

	private static final int MAX_SHOWN = 2000;

	private Expectations() {
	}

	static AssertionError failure(Request request, String expected, String actual) {
		return new AssertionError(request + " as "
				+ ((request.caller().token() != null) ? "the token's owner" : request.caller().identity().name())
				+ "\n  expected: " + expected + "\n   but got: " + actual);
	}

	static String show(Term term) {
		return term.toString(MAX_SHOWN);
	}

	static String show(BertError error) {
		return "the error " + error.type() + " " + error.code() + " (" + error.className() + ": " + error.detail()
				+ ")";
	}

	/** Returns the error if it is of this type and code. */
	static BertError requireError(Request request, @Nullable BertError error, String type, int code,
			Supplier<String> success) {
		if (error == null || !error.is(type, code)) {
			throw failure(request, "the error " + type + " " + code, (error != null) ? show(error) : success.get());
		}
		return error;
	}

}
