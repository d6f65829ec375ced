package io.bertgateway.cli;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds the name that a mistyped word stands for. */
final class Spelling {

	private static final int SHORTEST_START = 3;

	private Spelling() {
	}

	/** Returns a question about the nearest name, or nothing if none is near. */
	static Optional<String> suggest(String word, Collection<String> names) {
		String typed = bare(word);
		int tolerance = (typed.length() < 3) ? 0 : (typed.length() < 6) ? 1 : 2;
		return names.stream()
			.filter((name) -> distance(typed, bare(name)) <= tolerance
					|| (typed.length() >= SHORTEST_START && bare(name).startsWith(typed)))
			.min(Comparator.comparingInt((name) -> distance(typed, bare(name))))
			.map((name) -> "did you mean " + name + "?");
	}

	private static String bare(String name) {
		return name.replaceAll("^-+|=.*", "").toLowerCase(Locale.ROOT);
	}

	/** Counts letters that are missing, extra, wrong, or swapped with their neighbour. */
	private static int distance(String left, String right) {
		int[][] costs = new int[left.length() + 1][right.length() + 1];
		for (int i = 0; i <= left.length(); i++) {
			for (int j = 0; j <= right.length(); j++) {
				int cost = i + j;
				if (i > 0 && j > 0) {
					cost = Math.min(Math.min(costs[i - 1][j], costs[i][j - 1]) + 1,
							costs[i - 1][j - 1] + ((left.charAt(i - 1) == right.charAt(j - 1)) ? 0 : 1));
				}
				if (i > 1 && j > 1 && left.charAt(i - 1) == right.charAt(j - 2)
						&& left.charAt(i - 2) == right.charAt(j - 1)) {
					cost = Math.min(cost, costs[i - 2][j - 2] + 1);
				}
				costs[i][j] = cost;
			}
		}
		return costs[left.length()][right.length()];
	}

}
