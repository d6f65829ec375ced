package io.bertgateway.benchmarks.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.NumberFormat;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** A Markdown table of comparisons. The samples of one index come from the same round. */
public final class Table {

	private final StringBuilder text = new StringBuilder(
			"| Case | Ours | Compared with | Theirs | Ratio | Target |\n|---|--:|---|--:|---|---|\n");

	/** Adds a row whose ratio is ours to theirs. */
	public void add(String name, String unit, List<Double> ours, String peer, List<Double> theirs, Target target) {
		row(name, unit, ours, peer, theirs, ratios(ours, theirs), target);
	}

	/** Adds a row of times, whose ratio says how many times faster we are. */
	public void addSpeed(String name, String unit, List<Double> ours, String peer, List<Double> theirs, Target target) {
		row(name, unit, ours, peer, theirs, ratios(theirs, ours), target);
	}

	private void row(String name, String unit, List<Double> ours, String peer, List<Double> theirs, List<Double> ratios,
			Target target) {
		String ratio = format(median(ratios)) + " (" + format(Collections.min(ratios)) + " to "
				+ format(Collections.max(ratios)) + ")";
		this.text
			.append(String.join(" | ", "| " + name, format(median(ours)) + " " + unit, peer,
					format(median(theirs)) + " " + unit, ratio, target.verdict(median(ratios))))
			.append(" |\n");
	}

	private static List<Double> ratios(List<Double> dividends, List<Double> divisors) {
		return IntStream.range(0, dividends.size())
			.mapToObj((round) -> dividends.get(round) / divisors.get(round))
			.toList();
	}

	private static double median(List<Double> samples) {
		List<Double> sorted = samples.stream().sorted().toList();
		return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
	}

	static String format(double value) {
		return NumberFormat.getNumberInstance(Locale.US).format(new BigDecimal(value, new MathContext(3)));
	}

	@Override
	public String toString() {
		return this.text.toString();
	}

}
