package io.bertgateway.jackson;

import java.util.Arrays;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.bean.BeanDeserializer;
import tools.jackson.databind.deser.bean.PropertyBasedCreator;
import tools.jackson.databind.deser.bean.PropertyValueBuffer;
import tools.jackson.databind.util.NameTransformer;

/**
 * Reads a plain record straight into the arguments of its constructor. Whatever needs
 * more of Jackson's features than that is left to the inherited method.
 */
final class RecordDeserializer extends BeanDeserializer {

	private static final int MAX_COMPONENTS = Long.SIZE - 1;

	private static final int CHECKS = DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES.getMask()
			| DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES.getMask();

	/**
	 * What was last found at each position of a map, since a sender keeps to one order.
	 * Threads share it without locks: the worst that a race costs is a lookup.
	 */
	private final @Nullable Found[] byPosition = new Found[MAX_COMPONENTS];

	/** The number of components of a plain record; else zero. */
	private volatile int components;

	RecordDeserializer(BeanDeserializer standard) {
		super(standard);
	}

	// The inherited method leaves a subclass as it is, which would not unwrap anything.
	@Override
	public ValueDeserializer<Object> unwrappingDeserializer(DeserializationContext context, NameTransformer names) {
		return withIgnoreAllUnknown(this._ignoreAllUnknown).unwrappingDeserializer(context, names);
	}

	@Override
	public void resolve(DeserializationContext context) {
		super.resolve(context);
		PropertyBasedCreator creator = this._propertyBasedCreator;
		boolean plain = creator != null && this._objectIdReader == null && this._anySetter == null
				&& this._injectables == null && (this._ignorableProps == null || this._ignorableProps.isEmpty())
				&& this._includableProps == null && !creator.hasManagedReferenceProperties();
		SettableBeanProperty[] arguments = this._valueInstantiator.getFromObjectArguments(context.getConfig());
		if (plain && arguments.length <= MAX_COMPONENTS && arguments.length == getPropertyCount()
				&& Arrays.stream(arguments)
					.allMatch((argument) -> argument.getInjectableValueId() == null && !argument.isIgnorable())) {
			this.components = arguments.length;
		}
	}

	@Override
	protected @Nullable Object _deserializeUsingPropertyBased(JsonParser parser, DeserializationContext context) {
		int count = this.components;
		if (count == 0 || context.hasSomeOfFeatures(CHECKS) || context.getActiveView() != null
				|| context.getConfig().getProblemHandlers() != null) {
			return super._deserializeUsingPropertyBased(parser, context);
		}
		Object[] arguments = new Object[count];
		long present = 0;
		int position = 0;
		for (JsonToken token = parser.currentToken(); token == JsonToken.PROPERTY_NAME; token = parser.nextToken()) {
			SettableBeanProperty property = find(parser.currentName(), position++);
			parser.nextToken();
			if (property == null) {
				parser.skipChildren();
			}
			else {
				int index = property.getCreatorIndex();
				arguments[index] = _deserializeWithErrorWrapping(parser, context, property);
				present |= 1L << index;
			}
		}
		return (Long.bitCount(present) == count) ? this._valueInstantiator.createFromObjectWith(context, arguments)
				: createWithAbsent(parser, context, arguments, present);
	}

	private @Nullable SettableBeanProperty find(String name, int position) {
		Found last = (position < this.byPosition.length) ? this.byPosition[position] : null;
		if (last != null && last.name().equals(name)) {
			return last.property();
		}
		SettableBeanProperty property = this._propertyBasedCreator.findCreatorProperty(name);
		if (property != null && position < this.byPosition.length) {
			this.byPosition[position] = new Found(name, property);
		}
		return property;
	}

	private Object createWithAbsent(JsonParser parser, DeserializationContext context, Object[] arguments,
			long present) {
		PropertyValueBuffer buffer = this._propertyBasedCreator.startBuilding(parser, context, null);
		for (SettableBeanProperty property : this._propertyBasedCreator.properties()) {
			if ((present & (1L << property.getCreatorIndex())) != 0) {
				buffer.assignParameter(property, arguments[property.getCreatorIndex()]);
			}
		}
		return this._propertyBasedCreator.build(context, buffer);
	}

	private record Found(String name, SettableBeanProperty property) {
	}

}
