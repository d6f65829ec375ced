package io.bertgateway.jackson;

import java.util.Objects;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.KeyDeserializer;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ContextualKeyDeserializer;
import tools.jackson.databind.deser.jdk.JDKKeyDeserializers;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;

/** Binds the key of a map like any other value, so that a key may be any term. */
final class TermKeyDeserializer extends KeyDeserializer implements ContextualKeyDeserializer {

	private final JavaType type;

	private final boolean guarded;

	private final @Nullable ValueDeserializer<Object> values;

	private final @Nullable KeyDeserializer names;

	TermKeyDeserializer(JavaType type, @Nullable ValueDeserializer<Object> values, @Nullable KeyDeserializer names) {
		this.type = type;
		this.guarded = !CollisionGuard.isSafe(type);
		this.values = values;
		this.names = names;
	}

	@Override
	public KeyDeserializer createContextual(DeserializationContext context, @Nullable BeanProperty property) {
		return new TermKeyDeserializer(this.type, context.findRootValueDeserializer(this.type),
				JDKKeyDeserializers.findStringBasedKeyDeserializer(context, this.type));
	}

	@Override
	public @Nullable Object deserializeKey(String name, DeserializationContext context) {
		BertParser source = BertParser.onKey(context, name);
		if (source == null) {
			return (this.names != null && !this.type.isEnumType()) ? this.names.deserializeKey(name, context)
					: bind(BertParser.over(Term.binary(name), Dialect.BERT, context), context);
		}
		Term term = source.peekTerm();
		Object key;
		try {
			key = (this.type.hasRawClass(String.class) && source.isKeyText()) ? name : bind(source.child(term, source.dialect()), context);
		}
		catch (BertBindingException ex) {
			throw ex.prependPath(null, name);
		}
		if (!source.streamReadContext().admit(key, this.guarded)) {
			throw BertBindingException.expected("keys that differ as " + this.type.getRawClass().getSimpleName(), term);
		}
		return key;
	}

	private @Nullable Object bind(BertParser parser, DeserializationContext context) {
		ValueDeserializer<Object> deserializer = Objects.requireNonNull(this.values);
		return (parser.nextToken() == JsonToken.VALUE_NULL) ? deserializer.getNullValue(context)
				: deserializer.deserialize(parser, context);
	}

}
