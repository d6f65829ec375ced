package io.bertgateway.jackson;

import java.util.Map;
import java.util.Set;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.jsontype.TypeSerializer;

import io.bertgateway.core.MapTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TermKind;
import io.bertgateway.core.TermOrder;
import io.bertgateway.core.internal.IterationOrder;

/**
 * Gives an order to the maps and sets whose own differs from run to run, so that one
 * value always has the same bytes.
 */
final class Unordered {

	private Unordered() {
	}

	/** Tells whether the container that is started for a value needs sorting. */
	static boolean is(@Nullable Object value, TermKind container) {
		if (container == TermKind.MAP) {
			return value instanceof Map<?, ?> map && !IterationOrder.isDefined(map);
		}
		return container == TermKind.LIST && value instanceof Set<?> set && !IterationOrder.isDefined(set);
	}

	/** Puts the keys of a map, or the elements of a list, in Erlang's order. */
	static Term sort(Term container) {
		return (container instanceof MapTerm map) ? map.sorted()
				: Term.list(container.asList().elements().stream().sorted(TermOrder.MAP_KEY).toList());
	}

	/** Writes a bean whose {@code @JsonAnyGetter} may have no order. */
	static final class OpenBeanSerializer extends TermAwareSerializer {

		private final AnnotatedMember anyGetter;

		OpenBeanSerializer(ValueSerializer<?> standard, AnnotatedMember anyGetter) {
			super(standard);
			this.anyGetter = anyGetter;
		}

		@Override
		protected ValueSerializer<Object> newDelegatingInstance(ValueSerializer<?> standard) {
			return new OpenBeanSerializer(standard, this.anyGetter);
		}

		@Override
		public void serialize(Object bean, JsonGenerator generator, SerializationContext context) {
			announce(bean, generator);
			super.serialize(bean, generator, context);
		}

		@Override
		public void serializeWithType(Object bean, JsonGenerator generator, SerializationContext context,
				TypeSerializer types) {
			announce(bean, generator);
			super.serializeWithType(bean, generator, context, types);
		}

		private void announce(Object bean, JsonGenerator generator) {
			BertGenerator target = BertGenerator.behind(generator);
			if (target != null && is(this.anyGetter.getValue(bean), TermKind.MAP)) {
				target.announceUnordered(bean);
			}
		}

	}

}
