package io.bertgateway.core;

import java.util.Objects;

/**
 * An external fun, {@code fun Module:Function/Arity}. It is only data: nothing here calls
 * it.
 *
 * @param module the module
 * @param function the function
 * @param arity the number of arguments, 0 to 255
 */
public record ExportTerm(AtomTerm module, AtomTerm function, int arity) implements Term {

	public ExportTerm {
		Objects.requireNonNull(module, "module");
		Objects.requireNonNull(function, "function");
		if (arity < 0 || arity > 255) {
			throw new IllegalArgumentException("An arity is 0 to 255, not " + arity);
		}
	}

	@Override
	public TermKind kind() {
		return TermKind.EXPORT;
	}

	@Override
	public String toString() {
		return TermPrinter.print(this);
	}

}
