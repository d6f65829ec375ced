package io.bertgateway.jackson;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueInstantiator;

/**
 * Reads a container as a list first. That gives primitive arrays the strictness of their
 * elements, and lets a set be checked for colliding elements before it is filled.
 */
final class StagedDeserializer extends TermAwareDeserializer {

	private final JavaType type;

	private final @Nullable ValueDeserializer<Object> list;

	StagedDeserializer(ValueDeserializer<?> standard, JavaType type) {
		this(standard, type, null);
	}

	private StagedDeserializer(ValueDeserializer<?> standard, JavaType type, @Nullable ValueDeserializer<Object> list) {
		super(standard);
		this.type = type;
		this.list = list;
	}

	@Override
	protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> standard) {
		return new StagedDeserializer(standard, this.type, this.list);
	}

	@Override
	public ValueDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty property) {
		JavaType listType = context.getTypeFactory()
			.constructCollectionType(ArrayList.class, this.type.getContentType());
		return new StagedDeserializer(context.handleSecondaryContextualization(this._delegatee, property, this.type),
				this.type, context.findContextualValueDeserializer(listType, property));
	}

	@Override
	@Nullable Object read(BertParser source, JsonParser parser, DeserializationContext context) {
		if (!(Objects.requireNonNull(this.list).deserialize(parser, context) instanceof List<?> elements)) {
			return null;
		}
		return this.type.isArrayType() ? toArray(elements) : toSet(elements, context);
	}

	private Object toArray(List<?> elements) {
		Object array = Array.newInstance(this.type.getContentType().getRawClass(), elements.size());
		for (int i = 0; i < elements.size(); i++) {
			Array.set(array, i, elements.get(i));
		}
		return array;
	}

	@SuppressWarnings("unchecked")
	private Object toSet(List<?> elements, DeserializationContext context) {
		Collection<Object> set = (Collection<Object>) ((ValueInstantiator.Gettable) this._delegatee)
			.getValueInstantiator()
			.createUsingDefault(context);
		CollisionGuard guard = new CollisionGuard();
		for (Object element : elements) {
			guard.beforeAdding(element);
			if (!set.add(element)) {
				guard.wasPresent(element);
			}
		}
		return set;
	}

}
