package io.bertgateway.benchmarks.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.NumberFormat;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One figure as each round has measured it.
 *
 * @param rounds the values, in the order of the rounds
 */
public record Samples(List<Double> rounds) {
	public static <T> Samples of(List<T> rounds, ToDoubleFunction<T> figure) {
		return new Samples(rounds.stream().map(figure::applyAsDouble).toList());
	}

	public double median() {
		List<Double> sorted = this.rounds.stream().sorted().toList();
		return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
	}

	/** Divides within each round, since the machine's speed changes between them. */
	public Samples over(Samples divisors) {
		return new Samples(IntStream.range(0, this.rounds.size())
			.mapToObj((round) -> this.rounds.get(round) / divisors.rounds.get(round))
			.toList());
	}

	/** Returns the median, with the least and the greatest value in brackets. */
	public String withRange() {
		return this + " (" + format(Collections.min(this.rounds)) + " to " + format(Collections.max(this.rounds)) + ")";
	}

	/** Returns the median. */
	@Override
	public String toString() {
		return format(median());
	}

	private static String format(double value) {
		return NumberFormat.getNumberInstance(Locale.US).format(new BigDecimal(value, new MathContext(3)));
	}
}
