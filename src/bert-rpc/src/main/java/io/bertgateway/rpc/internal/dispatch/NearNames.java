package io.bertgateway.rpc.internal.dispatch;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.module.FunctionSignature;

/** Finds the function that a caller who named none probably meant. */
final class NearNames {

	private static final int MAX_EDITS = 2;

	private static final int MAX_SUGGESTIONS = 3;

	private final List<Declared> functions;

	NearNames(List<FunctionSignature> signatures) {
		this.functions = signatures.stream().map((signature) -> {
			List<FunctionSignature.Parameter> parameters = signature.parameters();
			return new Declared(fold(signature.name()),
					Term.atom(signature.name()) + ((parameters != null) ? "/" + parameters.size() : ""));
		}).toList();
	}

	/** Returns what to add to the error, which may be nothing. */
	String hintFor(String name) {
		String wanted = fold(name);
		List<String> nearest = new ArrayList<>();
		int fewest = Math.min(MAX_EDITS, wanted.length() / 3);
		for (Declared function : this.functions) {
			int edits = (Math.abs(function.folded().length() - wanted.length()) > fewest) ? Integer.MAX_VALUE
					: edits(wanted, function.folded());
			if (edits < fewest) {
				fewest = edits;
				nearest.clear();
			}
			if (edits == fewest && nearest.size() < MAX_SUGGESTIONS) {
				nearest.add(function.text());
			}
		}
		return nearest.isEmpty() ? "" : "; did you mean " + String.join(" or ", nearest) + "?";
	}

	/** Makes findUser and find_user the same. */
	private static String fold(String name) {
		return name.replace("_", "").toLowerCase(Locale.ROOT);
	}

	/** Levenshtein's distance. */
	private static int edits(String from, String to) {
		int[] row = IntStream.rangeClosed(0, to.length()).toArray();
		for (int i = 0; i < from.length(); i++) {
			int diagonal = row[0]++;
			for (int j = 1; j < row.length; j++) {
				int replaced = diagonal + ((from.charAt(i) == to.charAt(j - 1)) ? 0 : 1);
				diagonal = row[j];
				row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
			}
		}
		return row[to.length()];
	}

	private record Declared(String folded, String text) {
	}

}
