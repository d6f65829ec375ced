package io.bertgateway.jackson;

import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;

/** Tells the generator that the bean which Jackson is about to write has its own form. */
final class ClassFormSerializer extends TermAwareSerializer {

	private final ClassForm form;

	ClassFormSerializer(ValueSerializer<?> standard, ClassForm form) {
		super(standard);
		this.form = form;
	}

	@Override
	protected ValueSerializer<Object> newDelegatingInstance(ValueSerializer<?> standard) {
		return new ClassFormSerializer(standard, this.form);
	}

	@Override
	public void serialize(Object value, JsonGenerator generator, SerializationContext context) {
		announce(value, generator);
		super.serialize(value, generator, context);
	}

	@Override
	public void serializeWithType(Object value, JsonGenerator generator, SerializationContext context,
			TypeSerializer types) {
		announce(value, generator);
		super.serializeWithType(value, generator, context, types);
	}

	private void announce(Object value, JsonGenerator generator) {
		BertGenerator target = BertGenerator.behind(generator);
		if (target != null) {
			target.announce(value, this.form);
		}
	}

}
