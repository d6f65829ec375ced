package io.bertgateway.cli.file;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.core.text.TermSyntaxException;

/** What gets copied from a terminal along with a value. */
final class Surroundings {

	/** The prompts of erl, iex, irb, Python, psql, redis-cli and a Unix shell. */
	private static final Pattern PROMPT = Pattern.compile(
			"(?:(?:\\(\\S+\\))?\\d++>|(?:iex|irb|\\.\\.\\.)[^\\s>]*+>|>>>|\\w++=[#>]|[\\w.]++:\\d++>|\\$)(?:\\s|$)");

	private static final Pattern COLOUR = Pattern.compile("\\e\\[[\\d;]*+m");

	/** The heading and the count that psql prints around one column. */
	private static final Pattern TABLE = Pattern.compile("\\A[^\\n|]++\\n-++\\n|\\(\\d++ rows?\\)\\s*+\\z");

	/** The label of IO.inspect, or the start of a line in a log, before a binary. */
	private static final Pattern LABEL = Pattern.compile("\\A(?:[^\\n<{%#\\[]|\\[[^\\n<\\]]*+]){1,200}[:=] (?=<<)");

	private static final Pattern OK_RESULT = Pattern.compile("(?s)\\{:?ok,\\s*+(<<[^<>]*+>>)}\\.?");

	private Surroundings() {
	}

	/**
	 * Returns the text without them. Only for bytes, which show if the guess was right.
	 */
	static String strip(String text) {
		String printed = COLOUR.matcher(text)
			.replaceAll("")
			.lines()
			.map(String::stripTrailing)
			.filter((line) -> !PROMPT.matcher(line).lookingAt())
			.collect(Collectors.joining("\n"));
		String value = LABEL.matcher(TABLE.matcher(printed).replaceAll("")).replaceFirst("");
		Matcher result = OK_RESULT.matcher(value.strip());
		return result.matches() ? result.group(1) : value;
	}

	/**
	 * Names them if a text failed on such a line. They are not taken out of terms, since
	 * the further lines of a long command would pass for values.
	 */
	static void refuse(String text, TermSyntaxException failure) {
		String line = text.lines().skip(failure.line() - 1L).findFirst().orElse("");
		if (COLOUR.matcher(line).find()) {
			throw CommandException
				.failed("Line " + failure.line() + " has a terminal's colour codes; print the value without colour");
		}
		if (PROMPT.matcher(line).lookingAt()) {
			throw CommandException
				.failed("Line " + failure.line() + " starts with a shell's prompt; paste only the value");
		}
	}

}
