package io.bertgateway.jackson;

import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.bean.BeanSerializerBase;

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
		announce(value, generator, context);
		super.serialize(value, generator, context);
	}

	@Override
	public void serializeWithType(Object value, JsonGenerator generator, SerializationContext context,
			TypeSerializer types) {
		announce(value, generator, context);
		super.serializeWithType(value, generator, context, types);
	}

	private void announce(Object value, JsonGenerator generator, SerializationContext context) {
		// Jackson would write every element, those that JSON leaves out among them.
		if (this.form.tuple() && this._delegatee instanceof BeanSerializerBase bean && bean.getFilterId() != null
				&& SpelledFilters.applies(context, bean.getFilterId(), value)) {
			context.reportBadDefinition(value.getClass(),
					"@JsonFilter cannot leave elements out of the tuple of " + value.getClass().getName());
		}
		BertGenerator target = BertGenerator.behind(generator);
		if (target != null) {
			target.announce(value, this.form);
		}
	}

}
