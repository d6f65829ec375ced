package io.bertgateway.jackson;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.deser.std.StdDeserializer;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.util.AccessPattern;

import io.bertgateway.core.Term;

/** Gives a target of type {@link Term}, or of one of its kinds, the term as it is. */
final class TermDeserializer extends StdDeserializer<Term> {

	private final Class<? extends Term> type;

	TermDeserializer(Class<? extends Term> type) {
		super(type);
		this.type = type;
	}

	@Override
	public Term deserialize(JsonParser parser, DeserializationContext context) {
		BertParser source = BertParser.behind(parser);
		return cast((source != null) ? source.readTerm() : copyToTerm(parser, context));
	}

	/** Makes a term of tokens that come from elsewhere, such as a tree. */
	private static Term copyToTerm(JsonParser parser, DeserializationContext context) {
		BertFactory factory = (BertFactory) context.tokenStreamFactory();
		TreeSink tree = new TreeSink();
		factory.generator(ObjectWriteContext.empty(), tree, factory.dialect()).copyCurrentStructure(parser);
		return tree.result();
	}

	@Override
	public Term deserializeWithType(JsonParser parser, DeserializationContext context, TypeDeserializer types) {
		return deserialize(parser, context);
	}

	Term cast(Term term) {
		if (!this.type.isInstance(term)) {
			String kind = Names.snakeCase(this.type.getSimpleName()).replace("_term", "").replace('_', ' ');
			throw BertBindingException.expected((("aeiou".indexOf(kind.charAt(0)) >= 0) ? "an " : "a ") + kind, term);
		}
		return term;
	}

	@Override
	public @Nullable Term getNullValue(DeserializationContext context) {
		Term term = BertParser.lastNull(context);
		return this.type.isInstance(term) ? term : null;
	}

	@Override
	public AccessPattern getNullAccessPattern() {
		return AccessPattern.DYNAMIC;
	}

	@Override
	public @Nullable Term getAbsentValue(DeserializationContext context) {
		return null;
	}

	@Override
	public @Nullable Term getEmptyValue(DeserializationContext context) {
		return null;
	}

	@Override
	public boolean isCachable() {
		return true;
	}

}
