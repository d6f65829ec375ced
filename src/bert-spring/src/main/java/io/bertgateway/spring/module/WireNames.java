package io.bertgateway.spring.module;

import java.util.Locale;
import java.util.regex.Pattern;

/** Spells Java's names as Erlang does. */
final class WireNames {

	private static final Pattern WORD_BOUNDARY = Pattern
		.compile("(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})");

	private WireNames() {
	}

	static String of(String javaName) {
		return WORD_BOUNDARY.matcher(javaName).replaceAll("_").toLowerCase(Locale.ROOT);
	}

}
