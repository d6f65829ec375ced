package io.bertgateway.cli.print;

import java.util.function.IntFunction;

/** Text whose line breaks are yet to be chosen. */
sealed interface Doc {

	/** A part that is never broken. */
	record Text(String text, Color color) implements Doc {
	}

	/** A term without a literal: its name, and the call that gives it. */
	record Opaque(String name, String call) implements Doc {
	}

	/** Two parts with a symbol between them. */
	record Pair(Doc left, String symbol, Doc right) implements Doc {
	}

	/** Items between brackets, made on demand. Numbers are packed into lines. */
	record Group(String open, int size, IntFunction<Doc> item, String close, boolean packed) implements Doc {
	}

}
