package io.bertgateway.core.schema;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

import io.bertgateway.core.text.internal.Quotes;
import io.bertgateway.core.text.internal.Source;

/** Passes over Erlang code without knowing more of it than its quotes and brackets. */
final class Tokens {

	private static final List<String> LONG_SYMBOLS = List.of("...", "..", "::", "->", "<<", ">>");

	private static final Set<String> OPENINGS = Set.of("(", "[", "{", "<<", "begin", "case", "if", "receive", "try");

	private static final Set<String> CLOSINGS = Set.of(")", "]", "}", ">>", "end");

	private Tokens() {
	}

	/** Takes the white space before the next token, and leaves its comments out. */
	static String gap(Source source) {
		int start = source.offset();
		source.next();
		String gap = source.since(start);
		return (gap.indexOf('%') >= 0) ? gap.replaceAll("%[^\n]*", "") : gap;
	}

	/** Takes the text of the next token, which is empty at the end. */
	static String next(Source source) {
		int start = source.mark();
		if (!Quotes.skip(source) && source.name().isEmpty() && LONG_SYMBOLS.stream().noneMatch(source::take)) {
			source.take();
		}
		return source.since(start);
	}

	/**
	 * Takes all up to the first of some symbols that no bracket encloses, or to the end.
	 */
	static String upTo(Source source, String... symbols) {
		int start = source.mark();
		int depth = 0;
		while (source.next() != Source.END && (depth > 0 || Arrays.stream(symbols).noneMatch(source::at))) {
			String token = next(source);
			if (OPENINGS.contains(token) || (token.equals("fun") && hasBody(source))) {
				depth++;
			}
			else if (CLOSINGS.contains(token)) {
				depth--;
			}
		}
		return source.since(start).strip();
	}

	/** Tells a fun that has an {@code end} from {@code fun f/1} and from a type. */
	private static boolean hasBody(Source source) {
		int start = source.mark();
		source.name();
		int depth = source.accept("(") ? 1 : 0;
		while (depth > 0 && source.next() != Source.END) {
			String token = next(source);
			depth += token.equals("(") ? 1 : token.equals(")") ? -1 : 0;
		}
		boolean body = source.at("->") || source.acceptWord("when");
		source.moveTo(start);
		return body;
	}

	/** Takes the texts between commas, and the parenthesis that closes them. */
	static List<String> arguments(Source source) {
		List<String> arguments = new ArrayList<>();
		if (!source.at(")")) {
			do {
				arguments.add(upTo(source, ",", ")"));
			}
			while (source.accept(","));
		}
		source.expect(")");
		return arguments;
	}

}
