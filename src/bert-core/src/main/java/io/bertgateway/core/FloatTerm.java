package io.bertgateway.core;

import org.jspecify.annotations.Nullable;

/**
 * A finite 64-bit float. As in Erlang since OTP 27, {@code -0.0} is not {@code 0.0}.
 */
public final class FloatTerm implements Term {

	private final double value;

	FloatTerm(double value) {
		this.value = value;
	}

	static double requireFinite(double value) {
		if (!Double.isFinite(value)) {
			throw new IllegalArgumentException("An Erlang float cannot be " + value);
		}
		return value;
	}

	public double value() {
		return this.value;
	}

	@Override
	public TermKind kind() {
		return TermKind.FLOAT;
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof FloatTerm that && Double.compare(this.value, that.value) == 0;
	}

	@Override
	public int hashCode() {
		return Double.hashCode(this.value);
	}

	@Override
	public String toString() {
		return FloatText.shortest(this.value);
	}

}
