package io.bertgateway.jackson;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.cfg.MapperConfig;

/** The spellings of a name in Java and on the wire. */
final class Names {

	private static final Pattern SETTER = Pattern.compile("(?:set|with)(\\p{Lu})(.*)");

	private static final Pattern WORD_START = Pattern.compile("(?<=[^_])[-_.](\\p{Ll})");

	private static final Pattern SEPARATOR = Pattern.compile("[-_.]");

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

	/** Returns the names as given, in snake case, in camel case and as on the wire. */
	static Set<String> spellings(MapperConfig<?> config, Set<String> names) {
		Set<String> spellings = new HashSet<>(names);
		for (String name : names) {
			spellings.addAll(List.of(snakeCase(name), camelCase(name), onWire(config, name)));
		}
		return spellings;
	}

	/** Respells a name from any of the usual cases to that of a mapper. */
	static String onWire(MapperConfig<?> config, String name) {
		return (config.getPropertyNamingStrategy() instanceof PropertyNamingStrategies.NamingBase strategy)
				? strategy.nameForField(config, null, camelCase(name)) : name;
	}

	private static String camelCase(String name) {
		return WORD_START.matcher(name).replaceAll((start) -> start.group(1).toUpperCase(Locale.ROOT));
	}

	/** Tells whether two names differ in case and separators at most. */
	static boolean areAlike(String one, String other) {
		return SEPARATOR.matcher(one).replaceAll("").equalsIgnoreCase(SEPARATOR.matcher(other).replaceAll(""));
	}

	private static final class SnakeCase extends PropertyNamingStrategies.SnakeCaseStrategy {

		private static final long serialVersionUID = 1L;

		String of(String name) {
			return translate(name);
		}

	}

}
