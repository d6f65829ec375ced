package io.bertgateway.jackson;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.jsontype.NamedType;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.jsontype.impl.AsPropertyTypeDeserializer;
import tools.jackson.databind.jsontype.impl.StdTypeResolverBuilder;

/**
 * Reads a type id that is written by an ordinary property, and so is spelled as one: its
 * key is in snake case, and an enum constant is in lower case.
 */
final class PropertyTypeIds extends StdTypeResolverBuilder {

	private PropertyTypeIds(JsonTypeInfo.Value settings) {
		super(settings);
	}

	private PropertyTypeIds(PropertyTypeIds base, Class<?> defaultImpl) {
		super(base, defaultImpl);
	}

	/** Returns null where Jackson writes the id itself. */
	static @Nullable PropertyTypeIds of(JsonTypeInfo.@Nullable Value settings, Annotated annotated) {
		if (settings == null || settings.getIdType() == JsonTypeInfo.Id.NONE
				|| settings.getIdType() == JsonTypeInfo.Id.DEDUCTION) {
			return null;
		}
		JsonTypeInfo.As place = settings.getInclusionType();
		return (place == JsonTypeInfo.As.EXISTING_PROPERTY
				|| (place == JsonTypeInfo.As.EXTERNAL_PROPERTY && annotated instanceof AnnotatedMember))
						? new PropertyTypeIds(settings) : null;
	}

	@Override
	public StdTypeResolverBuilder withDefaultImpl(Class<?> defaultImpl) {
		return new PropertyTypeIds(this, defaultImpl);
	}

	@Override
	public @Nullable TypeDeserializer buildTypeDeserializer(DeserializationContext context, JavaType baseType,
			Collection<NamedType> subtypes) {
		Collection<NamedType> known = withLowerCase(subtypes);
		TypeDeserializer declared = super.buildTypeDeserializer(context, baseType, known);
		String wireName = Names.onWire(context.getConfig(), this._typeProperty);
		if (!(declared instanceof AsPropertyTypeDeserializer byKey) || wireName.equals(this._typeProperty)) {
			return declared;
		}
		return new EitherKey(byKey, null,
				new AsPropertyTypeDeserializer(baseType, declared.getTypeIdResolver(), wireName, this._typeIdVisible,
						defineDefaultImpl(context, baseType), this._includeAs,
						_strictTypeIdHandling(context, baseType)));
	}

	private static Collection<NamedType> withLowerCase(Collection<NamedType> subtypes) {
		List<NamedType> known = new ArrayList<>(subtypes);
		Set<String> names = subtypes.stream().map(NamedType::getName).collect(Collectors.toCollection(HashSet::new));
		for (NamedType subtype : subtypes) {
			if (subtype.hasName() && names.add(subtype.getName().toLowerCase(Locale.ROOT))) {
				known.add(new NamedType(subtype.getType(), subtype.getName().toLowerCase(Locale.ROOT)));
			}
		}
		return known;
	}

	/** Looks for the key on the wire, unless a map has the one that was declared. */
	private static final class EitherKey extends AsPropertyTypeDeserializer {

		private final TypeDeserializer onWire;

		EitherKey(AsPropertyTypeDeserializer declared, @Nullable BeanProperty property, TypeDeserializer onWire) {
			super(declared, property);
			this.onWire = onWire;
		}

		@Override
		public TypeDeserializer forProperty(BeanProperty property) {
			return new EitherKey(this, property, this.onWire.forProperty(property));
		}

		@Override
		public @Nullable Object deserializeTypedFromObject(JsonParser parser, DeserializationContext context) {
			return hasDeclaredKey(parser) ? super.deserializeTypedFromObject(parser, context)
					: this.onWire.deserializeTypedFromObject(parser, context);
		}

		private boolean hasDeclaredKey(JsonParser parser) {
			BertParser source = BertParser.behind(parser);
			if (source == null || !source.hasToken(JsonToken.START_OBJECT)) {
				return source != null;
			}
			// This builds the map, if it was being streamed.
			source.peekTerm();
			return source.streamReadContext().hasKey(this._typePropertyName);
		}

	}

}
