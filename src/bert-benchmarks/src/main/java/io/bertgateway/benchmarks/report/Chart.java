package io.bertgateway.benchmarks.report;

import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/** Panels of horizontal bars side by side, as SVG. Each panel has its own scale. */
public final class Chart {

	private static final int NAMES_WIDTH = 210;

	private static final int PANEL_WIDTH = 310;

	private static final int LONGEST_BAR = 230;

	private static final int ROW_HEIGHT = 26;

	private static final int TOP = 40;

	private final StringBuilder shapes = new StringBuilder();

	private final Predicate<String> highlighted;

	private int panels;

	private int rows;

	public Chart(Predicate<String> highlighted) {
		this.highlighted = highlighted;
	}

	/** Adds a panel, which has the same names in the same order as the first. */
	public void add(String title, Map<String, Samples> bars) {
		int left = NAMES_WIDTH + this.panels++ * PANEL_WIDTH;
		double most = bars.values().stream().mapToDouble(Samples::median).max().orElseThrow();
		draw("<text x='%d' y='26' font-weight='bold'>%s</text>", left, title);
		this.rows = 0;
		bars.forEach((name, samples) -> {
			int top = TOP + this.rows++ * ROW_HEIGHT;
			long length = Math.round(LONGEST_BAR * samples.median() / most);
			if (this.panels == 1) {
				draw("<text x='%d' y='%d' text-anchor='end'>%s</text>", left - 10, top + 14, name);
			}
			draw("<rect x='%d' y='%d' width='%d' height='18' fill='%s'/>", left, top, length,
					this.highlighted.test(name) ? "#1f6feb" : "#8c959f");
			draw("<text x='%d' y='%d'>%s</text>", left + length + 6, top + 14, samples);
		});
	}

	private void draw(String shape, Object... values) {
		this.shapes.append(String.format(Locale.ROOT, shape, values)).append('\n');
	}

	@Override
	public String toString() {
		return String.format(Locale.ROOT, """
				<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='13'>
				<rect width='100%%' height='100%%' fill='white'/>
				%s</svg>
				""", NAMES_WIDTH + this.panels * PANEL_WIDTH, TOP + this.rows * ROW_HEIGHT + 8, this.shapes);
	}

}
