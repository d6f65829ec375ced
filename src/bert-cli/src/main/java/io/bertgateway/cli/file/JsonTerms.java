package io.bertgateway.cli.file;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

import io.bertgateway.cli.io.CommandException;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.core.text.TermSyntaxException;

/** Turns JSON into terms, with the null and the booleans of a dialect. */
final class JsonTerms {

	private static final JsonFactory FACTORY = JsonFactory.builder()
		.enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_YAML_COMMENTS,
				JsonReadFeature.ALLOW_TRAILING_COMMA)
		.enable(StreamReadFeature.USE_FAST_BIG_NUMBER_PARSER)
		.streamReadConstraints(StreamReadConstraints.builder()
			.maxNestingDepth(Integer.MAX_VALUE)
			.maxNumberLength(Integer.MAX_VALUE)
			.maxStringLength(Integer.MAX_VALUE)
			.maxNameLength(Integer.MAX_VALUE)
			.build())
		.build();

	private final JsonParser parser;

	private final boolean atomKeys;

	private JsonTerms(JsonParser parser, boolean atomKeys) {
		this.parser = parser;
		this.atomKeys = atomKeys;
	}

	/** Reads any number of values. */
	static List<Term> parse(String text, Dialect dialect, boolean atomKeys) {
		try (JsonParser parser = FACTORY.createParser(ObjectReadContext.empty(), text)) {
			JsonTerms reader = new JsonTerms(parser, atomKeys);
			List<Term> terms = new ArrayList<>();
			while (parser.nextToken() != null) {
				terms.add(reader.value(dialect));
			}
			return terms;
		}
		catch (JacksonException ex) {
			// Jackson's asides speak of its own settings.
			throw failure(
					ex.getOriginalMessage().replaceFirst("( \\(start marker| \\(for \\w+ starting|: enable `).*", ""),
					Objects.requireNonNullElse(ex.getLocation(), TokenStreamLocation.NA));
		}
	}

	private Term value(Dialect dialect) {
		try {
			return switch (this.parser.currentToken()) {
				case START_OBJECT -> object(dialect.insideMap());
				case START_ARRAY -> array(dialect);
				case VALUE_STRING -> Term.binary(text());
				case VALUE_NUMBER_INT -> Term.integer(this.parser.getBigIntegerValue());
				case VALUE_NUMBER_FLOAT -> Term.floating(this.parser.getDoubleValue());
				case VALUE_NULL -> dialect.nullTerm();
				default -> dialect.booleanTerm(this.parser.getBooleanValue());
			};
		}
		catch (IllegalArgumentException ex) {
			throw failure(CommandException.describe(ex), this.parser.currentTokenLocation());
		}
	}

	private Term object(Dialect dialect) {
		Map<Term, Term> entries = new LinkedHashMap<>();
		while (this.parser.nextToken() != JsonToken.END_OBJECT) {
			Term key = this.atomKeys ? Term.atom(text()) : Term.binary(text());
			this.parser.nextToken();
			entries.put(key, value(dialect));
		}
		return Term.map(entries);
	}

	private Term array(Dialect dialect) {
		List<Term> elements = new ArrayList<>();
		while (this.parser.nextToken() != JsonToken.END_ARRAY) {
			elements.add(value(dialect));
		}
		return Term.list(elements);
	}

	private String text() {
		String text = this.parser.getString();
		if (text.codePoints().anyMatch((character) -> Character.getType(character) == Character.SURROGATE)) {
			throw new IllegalArgumentException("The string has half of a surrogate pair");
		}
		return text;
	}

	private static TermSyntaxException failure(String reason, TokenStreamLocation location) {
		return new TermSyntaxException(reason, location.getLineNr(), location.getColumnNr());
	}

}
