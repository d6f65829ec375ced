package io.bertgateway.jackson;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.std.DelegatingDeserializer;

/**
 * Stands in front of one of Jackson's deserializers to look at the term, since the same
 * list is text, a map or a sequence depending on the target.
 */
abstract class TermAwareDeserializer extends DelegatingDeserializer {

	TermAwareDeserializer(ValueDeserializer<?> standard) {
		super(standard);
	}

	@Override
	public @Nullable Object deserialize(JsonParser parser, DeserializationContext context) {
		BertParser source = BertParser.behind(parser);
		return (source != null) ? read(source, parser, context) : this._delegatee.deserialize(parser, context);
	}

	/**
	 * Reads the current value.
	 * @param source the parser that is on the value
	 * @param parser the one to read on with, which may be a wrapper of {@code source}
	 */
	abstract @Nullable Object read(BertParser source, JsonParser parser, DeserializationContext context);

}
