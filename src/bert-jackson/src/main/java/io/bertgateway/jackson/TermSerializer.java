package io.bertgateway.jackson;

import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.std.StdSerializer;

import io.bertgateway.core.Term;

/** Writes a {@link Term} as it is. */
final class TermSerializer extends StdSerializer<Term> {

	TermSerializer() {
		super(Term.class);
	}

	@Override
	public void serialize(Term value, JsonGenerator generator, SerializationContext context) {
		generator.writeEmbeddedObject(value);
	}

	@Override
	public void serializeWithType(Term value, JsonGenerator generator, SerializationContext context,
			TypeSerializer types) {
		serialize(value, generator, context);
	}

}
