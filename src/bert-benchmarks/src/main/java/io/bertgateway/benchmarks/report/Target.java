package io.bertgateway.benchmarks.report;

/**
 * The range in which a ratio is meant to lie.
 *
 * @param least the lowest ratio that meets it
 * @param most the highest
 */
public record Target(double least, double most) {
	public static final Target NONE = new Target(0, Double.POSITIVE_INFINITY);

	public static Target atLeast(double ratio) {
		return new Target(ratio, Double.POSITIVE_INFINITY);
	}

	public static Target atMost(double ratio) {
		return new Target(0, ratio);
	}

	String verdict(double ratio) {
		if (equals(NONE)) {
			return "";
		}
		String bound = (this.least > 0) ? "at least " + Table.format(this.least) : "at most " + Table.format(this.most);
		return bound + ((ratio >= this.least && ratio <= this.most) ? ": met" : ": **missed**");
	}
}
