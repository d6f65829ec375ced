package io.bertgateway.jackson;

import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.exc.InputCoercionException;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.util.AccessPattern;
import tools.jackson.databind.util.EnumDefinition;
import tools.jackson.databind.util.EnumValuesToWrite;

import io.bertgateway.core.Term;

/** Gives any kind of text to a deserializer that parses strings: enums, URIs, zones. */
final class TextDeserializer extends TermAwareDeserializer {

	private static final int MAX_CONSTANTS_SHOWN = 12;

	private final String kind;

	/** The constants of an enum that are written as an atom which also means null. */
	private final Map<Term, Object> nullLookalikes;

	private final Function<Term, @Nullable String> texts;

	private TextDeserializer(ValueDeserializer<?> standard, String kind, Map<Term, Object> nullLookalikes,
			Function<Term, @Nullable String> texts) {
		super(standard);
		this.texts = texts;
		this.kind = kind;
		this.nullLookalikes = nullLookalikes;
	}

	static TextDeserializer forValue(ValueDeserializer<?> standard, Class<?> type) {
		return new TextDeserializer(standard, "a valid " + type.getSimpleName(), Map.of(),
				(type == URI.class) ? Uris::text : Texts::of);
	}

	static TextDeserializer forEnum(ValueDeserializer<?> standard, MapperConfig<?> config, AnnotatedClass type) {
		EnumValuesToWrite values = EnumDefinition.construct(config, type).valuesToWrite(config);
		Map<Term, Object> nullLookalikes = new HashMap<>();
		List<String> names = new ArrayList<>();
		for (Enum<?> constant : values.enums()) {
			String name = values.enumValueFromName(config, constant).getValue();
			names.add(name);
			if (Constants.isNull(name)) {
				nullLookalikes.put(Term.atom(name), constant);
			}
		}
		return new TextDeserializer(standard, (names.size() <= MAX_CONSTANTS_SHOWN) ? "one of " + names
				: "a valid " + type.getRawType().getSimpleName(), nullLookalikes, Texts::of);
	}

	@Override
	protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> standard) {
		return new TextDeserializer(standard, this.kind, this.nullLookalikes, this.texts);
	}

	@Override
	@Nullable Object read(BertParser source, JsonParser parser, DeserializationContext context) {
		Term term = source.peekTerm();
		if (!source.hasToken(JsonToken.VALUE_STRING)) {
			String text = this.texts.apply(term);
			if (text != null) {
				source.presentAsText(text);
			}
		}
		try {
			return this._delegatee.deserialize(parser, context);
		}
		catch (MismatchedInputException | InputCoercionException ex) {
			throw BertBindingException.expected(this.kind, term);
		}
	}

	@Override
	public @Nullable Object getNullValue(DeserializationContext context) {
		return this.nullLookalikes.isEmpty() ? super.getNullValue(context)
				: this.nullLookalikes.get(BertParser.lastNull(context));
	}

	@Override
	public AccessPattern getNullAccessPattern() {
		return AccessPattern.DYNAMIC;
	}

}
