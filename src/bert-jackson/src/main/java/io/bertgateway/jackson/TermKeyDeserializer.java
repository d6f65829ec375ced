package io.bertgateway.jackson;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.KeyDeserializer;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.jdk.JDKKeyDeserializer;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;

/** Binds the key of a map like any other value, so that a key may be any term. */
final class TermKeyDeserializer extends KeyDeserializer {

	private final JavaType type;

	private final boolean guarded;

	// Found on first use, since the deserializer of Object itself needs one for maps.
	private volatile @Nullable ValueDeserializer<Object> values;

	TermKeyDeserializer(JavaType type) {
		this.type = type;
		this.guarded = !CollisionGuard.isSafe(type);
	}

	@Override
	public @Nullable Object deserializeKey(String name, DeserializationContext context) {
		BertParser source = BertParser.onKey(context, name);
		if (source == null) {
			return fromName(name, context);
		}
		Term term = source.peekTerm();
		Object key;
		try {
			key = (this.type.hasRawClass(String.class) && source.isKeyText()) ? name
					: bind(source.child(term, source.dialect()), context);
		}
		catch (BertBindingException ex) {
			throw ex.prependPath(null, name);
		}
		if (!source.streamReadContext().admit(key, this.guarded)) {
			throw BertBindingException.expected("keys that differ as " + this.type.getRawClass().getSimpleName(), term);
		}
		return key;
	}

	/** Reads a key that comes from elsewhere, such as a tree, where all keys are text. */
	private @Nullable Object fromName(String name, DeserializationContext context) {
		KeyDeserializer standard = JDKKeyDeserializer.forType(this.type.getRawClass());
		return (standard != null) ? standard.deserializeKey(name, context)
				: bind(BertParser.over(Term.binary(name), Dialect.BERT, context), context);
	}

	private @Nullable Object bind(BertParser parser, DeserializationContext context) {
		ValueDeserializer<Object> deserializer = this.values;
		if (deserializer == null) {
			deserializer = context.findRootValueDeserializer(this.type);
			this.values = deserializer;
		}
		return (parser.nextToken() == JsonToken.VALUE_NULL) ? deserializer.getNullValue(context)
				: deserializer.deserialize(parser, context);
	}

}
