package io.bertgateway.jackson;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import tools.jackson.databind.PropertyNamingStrategies;

/** The spellings of a name in Java and on the wire. */
final class Names {

	private static final Pattern SETTER = Pattern.compile("(?:set|with)(\\p{Lu})(.*)");

	private static final Pattern WORD_START = Pattern.compile("(?<=[^_])_(\\p{Ll})");

	private static final SnakeCase SNAKE_CASE = new SnakeCase();

	private Names() {
	}

	static String snakeCase(String name) {
		return SNAKE_CASE.of(name);
	}

	/** Returns the property that a setter or a builder's method sets. */
	static String ofSetter(String method) {
		Matcher setter = SETTER.matcher(method);
		return setter.matches() ? setter.group(1).toLowerCase(Locale.ROOT) + setter.group(2) : method;
	}

	/** Returns the names as given, in snake case and in camel case. */
	static Set<String> spellings(Set<String> names) {
		Set<String> spellings = new HashSet<>(names);
		for (String name : names) {
			spellings.add(snakeCase(name));
			spellings.add(WORD_START.matcher(name).replaceAll((start) -> start.group(1).toUpperCase(Locale.ROOT)));
		}
		return spellings;
	}

	private static final class SnakeCase extends PropertyNamingStrategies.SnakeCaseStrategy {

		private static final long serialVersionUID = 1L;

		String of(String name) {
			return translate(name);
		}

	}

}
