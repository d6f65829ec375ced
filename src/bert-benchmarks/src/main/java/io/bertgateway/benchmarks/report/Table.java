package io.bertgateway.benchmarks.report;

import java.util.Arrays;
import java.util.stream.Collectors;

/** A Markdown table. */
public final class Table {

	private final StringBuilder text = new StringBuilder();

	/** Starts a table whose first column has names, and whose others have figures. */
	public Table(String... headings) {
		add((Object[]) headings);
		this.text.append("|---|").append("--:|".repeat(headings.length - 1)).append('\n');
	}

	/** Starts a table for {@link #compare}. */
	public static Table ofComparisons() {
		return new Table("Case", "Ours", "Compared with", "Theirs", "Ratio");
	}

	public void add(Object... cells) {
		this.text.append(Arrays.stream(cells).map(Object::toString).collect(Collectors.joining(" | ", "| ", " |\n")));
	}

	/** Adds a row whose ratio is ours to theirs. */
	public void compare(String name, String unit, Samples ours, String peer, Samples theirs) {
		add(name, ours + " " + unit, peer, theirs + " " + unit, ours.over(theirs).withRange());
	}

	@Override
	public String toString() {
		return this.text.toString();
	}

}
