package io.bertgateway.jackson;

import java.util.List;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.exc.MismatchedInputException;

import io.bertgateway.core.Term;

/** Lets a collection or an array be read from a list, a tuple or a MapSet. */
final class SequenceDeserializer extends TermAwareDeserializer {

	SequenceDeserializer(ValueDeserializer<?> standard) {
		super(standard);
	}

	@Override
	protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> standard) {
		return new SequenceDeserializer(standard);
	}

	@Override
	@Nullable Object read(BertParser source, JsonParser parser, DeserializationContext context) {
		if (source.hasToken(JsonToken.START_ARRAY)) {
			return this._delegatee.deserialize(parser, context);
		}
		Term term = source.peekTerm();
		List<Term> members = ElixirValues.members(term);
		if (members != null) {
			source.presentAsArray(members);
			return this._delegatee.deserialize(parser, context);
		}
		// The user may have allowed a single value in place of a list.
		try {
			return this._delegatee.deserialize(parser, context);
		}
		catch (MismatchedInputException ex) {
			throw (ex instanceof BertBindingException) ? ex : BertBindingException.expected("a list", term);
		}
	}

}
