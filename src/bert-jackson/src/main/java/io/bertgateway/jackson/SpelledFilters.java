package io.bertgateway.jackson;

import java.util.Objects;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.io.SerializedString;
import tools.jackson.core.util.JsonGeneratorDelegate;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import tools.jackson.databind.ser.AnyGetterWriter;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.FilterProvider;
import tools.jackson.databind.ser.PropertyFilter;
import tools.jackson.databind.ser.PropertyWriter;
import tools.jackson.databind.ser.std.SimpleBeanPropertyFilter;

/**
 * Shows the filters of {@code @JsonFilter} each property under its name in JSON. A filter
 * that excludes the name on the wire hides the property too, but only one that was meant
 * for BERT can admit it by that name: the name may well come from the caller.
 */
final class SpelledFilters extends FilterProvider {

	private final FilterProvider filters;

	private final boolean forBert;

	SpelledFilters(FilterProvider filters, boolean forBert) {
		this.filters = filters;
		this.forBert = forBert;
	}

	/** Tells whether an id stands for a filter, where unknown ids are allowed. */
	static boolean applies(SerializationContext context, Object id, Object value) {
		FilterProvider provider = context.getFilterProvider();
		return provider == null || provider.findPropertyFilter(context, id, value) instanceof Filter;
	}

	@Override
	public PropertyFilter findPropertyFilter(SerializationContext context, Object id, @Nullable Object value) {
		PropertyFilter filter = this.filters.findPropertyFilter(context, id, value);
		return (filter != null) ? new Filter(filter, this.forBert) : SimpleBeanPropertyFilter.serializeAll();
	}

	@Override
	public FilterProvider snapshot() {
		return this;
	}

	private record Filter(PropertyFilter filter, boolean forBert) implements PropertyFilter {

		@Override
		public void serializeAsProperty(Object bean, JsonGenerator generator, SerializationContext context,
				PropertyWriter writer) throws Exception {
			PropertyWriter shown = shown(writer, generator, context);
			if (shown != null) {
				this.filter.serializeAsProperty(bean, (shown instanceof StandIn)
						? new Respelling(generator, shown.getName(), writer.getName()) : generator, context, shown);
			}
		}

		@Override
		public void depositSchemaProperty(PropertyWriter writer, JsonObjectFormatVisitor visitor,
				SerializationContext context) {
			PropertyWriter shown = shown(writer, null, context);
			if (shown != null) {
				this.filter.depositSchemaProperty(shown, visitor, context);
			}
		}

		/** Returns what the filter is to judge, or null if it has refused already. */
		private @Nullable PropertyWriter shown(PropertyWriter writer, @Nullable JsonGenerator generator,
				SerializationContext context) {
			Spelling spelling = (writer instanceof AnyGetterWriter) ? null : Spelling.of(writer);
			if (spelling == null || spelling.json().equals(spelling.wire())) {
				return writer;
			}
			BeanPropertyWriter property = (BeanPropertyWriter) writer;
			String name = spelling.inJson(property.getName());
			boolean admitsWireName = admits(property, property.getName(), context);
			if (!admits(property, "?", context)) {
				// It lists what is shown.
				return (this.forBert && admitsWireName) ? property : new StandIn(property, name, generator, null);
			}
			return admitsWireName ? new StandIn(property, name, generator, this.forBert ? this.filter : null) : null;
		}

		// Only Jackson's kind of filter can be asked without anything being written.
		private boolean admits(BeanPropertyWriter property, String name, SerializationContext context) {
			if (!(this.filter instanceof SimpleBeanPropertyFilter)) {
				return true;
			}
			Probe probe = new Probe(property, name);
			this.filter.depositSchemaProperty(probe, new JsonObjectFormatVisitor.Base(context), context);
			return probe.admitted;
		}

		@Override
		public void serializeAsElement(Object element, JsonGenerator generator, SerializationContext context,
				PropertyWriter writer) throws Exception {
			this.filter.serializeAsElement(element, generator, context, writer);
		}

		@Override
		public PropertyFilter snapshot() {
			return this;
		}

	}

	private static final class Probe extends BeanPropertyWriter {

		private boolean admitted;

		Probe(BeanPropertyWriter property, String name) {
			super(property, new SerializedString(name));
		}

		@Override
		public void depositSchemaProperty(JsonObjectFormatVisitor visitor, SerializationContext context) {
			this.admitted = true;
		}

	}

	/** A property under another name, which lets the real one write itself. */
	private static final class StandIn extends BeanPropertyWriter {

		private final BeanPropertyWriter property;

		private final @Nullable JsonGenerator target;

		/** A filter that must also pass the property under its real name. */
		private final @Nullable PropertyFilter again;

		StandIn(BeanPropertyWriter property, String name, @Nullable JsonGenerator target,
				@Nullable PropertyFilter again) {
			super(property, new SerializedString(name));
			this.property = property;
			this.target = target;
			this.again = again;
		}

		@Override
		public void serializeAsProperty(Object bean, JsonGenerator generator, SerializationContext context)
				throws Exception {
			JsonGenerator real = (generator instanceof Respelling) ? Objects.requireNonNull(this.target) : generator;
			if (this.again != null) {
				this.again.serializeAsProperty(bean, real, context, this.property);
			}
			else {
				this.property.serializeAsProperty(bean, real, context);
			}
		}

		@Override
		public void depositSchemaProperty(JsonObjectFormatVisitor visitor, SerializationContext context) {
			this.property.depositSchemaProperty(visitor, context);
		}

	}

	/** For a filter that writes something, such as a mask, in a property's place. */
	private static final class Respelling extends JsonGeneratorDelegate {

		private final String json;

		private final String wire;

		Respelling(JsonGenerator generator, String json, String wire) {
			super(generator);
			this.json = json;
			this.wire = wire;
		}

		@Override
		public JsonGenerator writeName(String name) {
			return super.writeName(name.equals(this.json) ? this.wire : name);
		}

	}

}
