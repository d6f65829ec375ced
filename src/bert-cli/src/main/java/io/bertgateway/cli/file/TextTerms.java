package io.bertgateway.cli.file;

import java.util.List;
import java.util.regex.Pattern;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.cli.print.Syntax;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.core.text.TermSyntaxException;

/** Reads the terms of a text file: Erlang, Elixir or JSON. */
final class TextTerms {

	private static final Pattern JSON_NAME = Pattern.compile("(?i)\\.(json[lc]?|ndjson)(\\.gz)?$");

	private static final Pattern JSON_OBJECT = Pattern.compile("[\\s\\[]*+\\{\\s*+\"[^\"]*+\"\\s*+:");

	private TextTerms() {
	}

	/** Erlang never has a colon after a string, so an object gives JSON away. */
	static boolean isJson(String name, String text) {
		return JSON_NAME.matcher(name).find() || JSON_OBJECT.matcher(text).lookingAt();
	}

	/** Where {@code --elixir} may be meant for the output alone, Erlang is read too. */
	static List<Term> parse(String name, String text, Syntax syntax) {
		if (isJson(name, text)) {
			return JsonTerms.parse(text, Dialect.ERLANG, false);
		}
		try {
			return syntax.parseAll(text);
		}
		catch (TermSyntaxException ex) {
			try {
				return new Syntax().parseAll(text);
			}
			catch (TermSyntaxException | CommandException notErlang) {
				Surroundings.refuse(text, ex);
				throw ex;
			}
		}
	}

}
