package io.bertgateway.spring.module;

import java.util.Comparator;
import java.util.List;

import org.jspecify.annotations.Nullable;

/** The constraints of one method. This interface needs no validation library. */
interface MethodChecks {

	/** Returns what is wrong with the values of the parameters. */
	List<Violation> violationsOf(@Nullable Object[] arguments);

	/** Throws if the method has returned what it promised not to. */
	void checkResult(@Nullable Object result);

	/**
	 * What is wrong with the parameter at an index, or with them all if that is negative.
	 */
	record Violation(int parameter, String message) {

		static final Comparator<Violation> ORDER = Comparator.comparingInt(Violation::parameter)
			.thenComparing(Violation::message);

	}

}
