package io.bertgateway.rpc.limits;

import java.time.Duration;

/**
 * How often something may happen. The whole count may be used at once, and comes back
 * evenly over the period.
 *
 * @param count how many times
 * @param period in how long
 */
public record Rate(long count, Duration period) {

	public Rate {
		if (count <= 0 || period.isNegative() || period.isZero()) {
			throw new IllegalArgumentException("A rate must be positive, not " + count + " in " + period);
		}
	}

}
