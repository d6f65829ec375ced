package io.bertgateway.jackson;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.deser.DeserializerFactory;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.util.NameTransformer;

/** Lists the properties that a mapper's own serializers and deserializers handle. */
final class PropertyLists {

	private PropertyLists() {
	}

	static List<BertProperty> written(JavaType type, SerializationContext context) {
		List<BertProperty> found = new ArrayList<>();
		JsonObjectFormatVisitor properties = new JsonObjectFormatVisitor.Base(context) {

			@Override
			public void property(BeanProperty property) {
				if (property instanceof BeanPropertyWriter writer && isInView(writer, context)) {
					Spelling spelling = Spelling.of(writer);
					found
						.add(new BertProperty(writer.getName(), (spelling != null) ? spelling.java() : writer.getName(),
								writer.getType(), writer.getMember(), writer.isRequired(),
								new Inclusion(writer).mayOmit(), hasOwnWriter(writer.getMember(), context)));
				}
			}

			@Override
			public void optionalProperty(BeanProperty property) {
				property(property);
			}

		};
		context.findPrimaryPropertySerializer(type, null)
			.acceptJsonFormatVisitor(new JsonFormatVisitorWrapper.Base(context) {

				@Override
				public JsonObjectFormatVisitor expectObjectFormat(JavaType visited) {
					return properties;
				}

			}, type);
		return List.copyOf(found);
	}

	private static boolean hasOwnWriter(@Nullable AnnotatedMember member, SerializationContext context) {
		AnnotationIntrospector annotations = context.getAnnotationIntrospector();
		MapperConfig<?> config = context.getConfig();
		return member != null && (annotations.findSerializer(config, member) != null
				|| annotations.findContentSerializer(config, member) != null
				|| annotations.findSerializationConverter(config, member) != null
				|| annotations.findSerializationContentConverter(config, member) != null);
	}

	private static boolean hasOwnReader(AnnotatedMember member, DeserializationContext context) {
		AnnotationIntrospector annotations = context.getAnnotationIntrospector();
		MapperConfig<?> config = context.getConfig();
		return annotations.findDeserializer(config, member) != null
				|| annotations.findContentDeserializer(config, member) != null
				|| annotations.findDeserializationConverter(config, member) != null
				|| annotations.findDeserializationContentConverter(config, member) != null;
	}

	// Jackson leaves the view out of account where a class has a filter.
	private static boolean isInView(BeanPropertyWriter writer, SerializationContext context) {
		Class<?> active = context.getActiveView();
		Class<?>[] views = writer.getViews();
		if (active == null || views == null || views.length == 0) {
			return active == null || context.isEnabled(MapperFeature.DEFAULT_VIEW_INCLUSION);
		}
		return Arrays.stream(views).anyMatch((view) -> view.isAssignableFrom(active));
	}

	static List<BertProperty> read(JavaType type, DeserializerFactory factory, DeserializationContext context) {
		ValueDeserializer<?> deserializer = context.findContextualValueDeserializer(type, null);
		while (deserializer.getDelegatee() != null) {
			deserializer = deserializer.getDelegatee();
		}
		SettableProperties settable = (deserializer instanceof BeanDeserializerBase bean
				&& !bean.getValueInstantiator().canCreateUsingDelegate())
						? SettableProperties.of(type, factory, context) : null;
		if (settable == null) {
			return List.of();
		}
		List<BertProperty> found = new ArrayList<>();
		Class<?> view = context.getActiveView();
		settable.byJavaName().forEach((javaName, property) -> {
			if (view == null || property.visibleInView(view)) {
				found.addAll(flatten(new BertProperty(property.getName(), javaName, property.getType(),
						property.getMember(), property.isRequired(), !property.isRequired(),
						hasOwnReader(property.getMember(), context)), factory, context));
			}
		});
		return List.copyOf(found);
	}

	private static List<BertProperty> flatten(BertProperty property, DeserializerFactory factory,
			DeserializationContext context) {
		AnnotationIntrospector annotations = context.getAnnotationIntrospector();
		if (Boolean.TRUE.equals(annotations.hasAnySetter(context.getConfig(), property.member()))) {
			return List.of();
		}
		NameTransformer names = annotations.findUnwrappingNameTransformer(context.getConfig(), property.member());
		if (names == null) {
			return List.of(property);
		}
		return read(property.type(), factory, context).stream()
			.map((inner) -> new BertProperty(names.transform(inner.wireName()), inner.javaName(), inner.type(),
					inner.member(), inner.required(), inner.omissible(), inner.custom()))
			.toList();
	}

	/** Only a subclass can see which values a writer suppresses. */
	private static final class Inclusion extends BeanPropertyWriter {

		Inclusion(BeanPropertyWriter writer) {
			super(writer);
		}

		boolean mayOmit() {
			return this._suppressNulls || this._suppressableValue != null;
		}

	}

}
