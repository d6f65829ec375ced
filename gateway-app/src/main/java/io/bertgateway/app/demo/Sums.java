package io.bertgateway.app.demo;

import java.math.BigInteger;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.BertServerException;

/** Adds as Erlang does: integers never overflow, and a float makes the sum a float. */
final class Sums {

	private Sums() {
	}

	static Number of(@Nullable Number x, @Nullable Number y) {
		if (x == null || y == null) {
			throw new BertServerException(422, "sum/2 takes two numbers, not null");
		}
		if (x instanceof Double || y instanceof Double) {
			return x.doubleValue() + y.doubleValue();
		}
		if (x instanceof Integer && y instanceof Integer) {
			return x.longValue() + y.longValue();
		}
		return exact(x).add(exact(y));
	}

	private static BigInteger exact(Number integer) {
		return (integer instanceof BigInteger big) ? big : BigInteger.valueOf(integer.longValue());
	}

}
