package io.bertgateway.jackson;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;

import io.bertgateway.core.ComplexTypes;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;

/**
 * Reads an {@code Object} target: what has a plain Java counterpart becomes that, and the
 * rest (tuples, pids, regexes) stays a {@link Term}.
 */
final class UntypedDeserializer extends TermAwareDeserializer {

	UntypedDeserializer(ValueDeserializer<?> standard) {
		super(standard);
	}

	@Override
	protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> standard) {
		return new UntypedDeserializer(standard);
	}

	@Override
	@Nullable Object read(BertParser source, JsonParser parser, DeserializationContext context) {
		if (source.hasToken(JsonToken.PROPERTY_NAME) || source.hasToken(JsonToken.END_OBJECT)) {
			return this._delegatee.deserialize(parser, context);
		}
		return readValue(source, context);
	}

	private @Nullable Object readValue(BertParser source, DeserializationContext context) {
		JsonToken token = source.currentToken();
		if (token == JsonToken.START_OBJECT) {
			return readMap(source, context);
		}
		if (token != JsonToken.START_ARRAY) {
			return this._delegatee.deserialize(source, context);
		}
		if (source.peekTerm() instanceof TupleTerm tuple && !ComplexTypes.NIL.equals(tuple)) {
			return source.readTerm();
		}

		// Looking at the whole term may have shown that the list is improper.
		if (!source.hasToken(JsonToken.START_ARRAY)) {
			return source.readTerm();
		}
		List<@Nullable Object> list = new ArrayList<>();
		while (source.nextToken() != JsonToken.END_ARRAY) {
			list.add(readValue(source, context));
		}
		return list;
	}

	private Object readMap(BertParser source, DeserializationContext context) {
		Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
		CollisionGuard guard = new CollisionGuard();
		while (source.nextToken() != JsonToken.END_OBJECT) {
			Term term = source.peekTerm();
			BertParser keyParser = source.child(term, source.dialect());
			keyParser.nextToken();
			Object key = readValue(keyParser, context);
			// Arrays are equal only to themselves, which makes them useless as keys.
			key = (key instanceof byte[]) ? term : key;
			guard.beforeAdding(key);
			if (map.containsKey(key)) {
				throw BertBindingException.expected("keys that differ as Object", term);
			}
			source.nextToken();
			map.put(key, readValue(source, context));
		}
		return map;
	}

}
