package io.bertgateway.core.text.internal;

import java.util.regex.Pattern;

import io.bertgateway.core.Limits;

/** Recognises Elixir in text that is read as Erlang, to which its maps are comments. */
public final class ElixirSigns {

	private static final String QUOTED = "\"[^\"\\n]*+\"";

	/**
	 * A struct, or a map that is empty, starts with what only Elixir writes, or has an
	 * arrow. An Erlang tuple that is commented out has arrows only inside a map.
	 */
	private static final Pattern MAP = Pattern
		.compile("%(?:[A-Z][\\w.]*+|:\\w++)\\{|%\\{\\s*+(?:}|:|[\\p{L}_][\\p{L}\\w@]*+[?!]?:\\s|" + QUOTED
				+ "\\s*+(?::\\s|=>)|[^#\\n]{1,1000}?=>)");

	private static final Pattern TOKEN = Pattern
		.compile("(?:^|[\\s,\\[{(|>&]):[\\p{L}_\"]|[\\p{L}\\d_?!\"]:(?:\\s|$)|%[\\w.]*+\\{|::size"
				+ "|~[cCwWrDTNU]\\W|&[A-Z]|#(?:PID|Reference|Function)<|\\b[A-Z]\\w*+\\.(?:[A-Z]|new\\()|^iex\\b");

	private static final int REACH = 40;

	private ElixirSigns() {
	}

	/** Returns a source of Erlang in which an Elixir map is an error, and no comment. */
	public static Source erlangSource(String text, Source.Errors errors) {
		return new Source(text, errors, (all, offset) -> all.charAt(offset) == '%'
				&& !MAP.matcher(all).region(offset, all.length()).lookingAt());
	}

	/**
	 * Tells whether Elixir is the likely reason why a text failed as Erlang at a place.
	 */
	public static boolean explain(String text, int lineNumber, int column) {
		String[] lines = text.split("\n", lineNumber + 1);
		String line = lines[Math.min(lineNumber, lines.length) - 1];
		String near = line.substring(Math.max(Math.min(column, line.length()) - REACH, 0),
				Math.min(column + REACH, line.length()));
		if (TOKEN.matcher(near.replaceAll(QUOTED, "\"\"")).find()) {
			return true;
		}
		try {
			ElixirLiterals
				.of(text, (reason, row, place) -> new IllegalArgumentException(reason), Limits.DEFAULT.maxDepth())
				.only();
			return true;
		}
		catch (IllegalArgumentException ex) {
			return false;
		}
	}

}
