package io.bertgateway.spring.internal.schema;

import java.time.Instant;
import java.time.Year;
import java.util.Date;
import java.util.Locale;

import com.fasterxml.jackson.annotation.JsonFormat;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.core.TreeNode;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

import io.bertgateway.core.Term;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.jackson.BertProperty;
import io.bertgateway.jackson.annotation.BertAtom;
import io.bertgateway.jackson.annotation.BertCharList;
import io.bertgateway.rpc.internal.schema.SchemaNode;
import io.bertgateway.spring.internal.schema.MapperView.Form;

/**
 * Describes a type where it is mentioned. What the mapper leaves to the application's own
 * code is {@code any}, never a guess.
 */
final class TypeSchemas {

	/** A container may contain itself, and a generic class a larger form of itself. */
	private static final int MAX_NESTING = 8;

	private static final String PAGE = "org.springframework.data.domain.Page";

	private final MapperView mapper;

	private final NamedTypes named;

	TypeSchemas(BertMapper mapper) {
		this.mapper = new MapperView(mapper);
		this.named = new NamedTypes(this.mapper, (property, use) -> describe(property, use));
	}

	/** Describes an argument or a result, and defines all that it leads to. */
	SchemaNode describe(JavaType type, Place place, Use use) {
		SchemaNode schema = describe(type, place, use, 0);
		this.named.defineAll();
		return schema;
	}

	private SchemaNode describe(BertProperty property, Use use) {
		Place place = Place.of(property);
		if (this.mapper.isCustom(property)) {
			boolean text = !use.input() && this.mapper.isWrittenAsText(property.member());
			return annotate(text ? Scalars.TEXT : SchemaNode.ANY, place);
		}
		return describe(this.mapper.refinedType(property, use.input()), place, use, 0);
	}

	private SchemaNode describe(JavaType type, Place place, Use use, int depth) {
		try {
			return annotate((depth < MAX_NESTING && !isDeeperThan(type, MAX_NESTING)) ? shapeOf(type, place, use, depth)
					: SchemaNode.ANY, place);
		}
		catch (JacksonException | IllegalArgumentException ex) {
			// The mapper cannot bind it, which the calls that need it will report.
			return annotate(SchemaNode.ANY, place);
		}
	}

	private static boolean isDeeperThan(JavaType type, int levels) {
		return levels == 0
				|| type.getBindings().getTypeParameters().stream().anyMatch((inner) -> isDeeperThan(inner, levels - 1));
	}

	private static SchemaNode annotate(SchemaNode type, Place place) {
		return Constraints.addTo(place.nullable() ? type.withFlag("nullable", true) : type, place.annotations());
	}

	private SchemaNode shapeOf(JavaType type, Place place, Use use, int depth) {
		Class<?> raw = type.getRawClass();
		if (raw == void.class || raw == Void.class) {
			return SchemaNode.ofKind("void");
		}
		if (type.isTypeOrSubTypeOf(Term.class)) {
			String kind = raw.getSimpleName().replace("Term", "").toLowerCase(Locale.ROOT);
			return SchemaNode.ANY.with("format", kind.isEmpty() ? null : kind);
		}
		if (type.isJavaLangObject() || type.isTypeOrSubTypeOf(TreeNode.class)) {
			String other = (raw == ArrayNode.class) ? "list" : null;
			return SchemaNode.ANY.with("format", (raw == ObjectNode.class) ? "map" : other);
		}
		if (type.isReferenceType()) {
			return describe(type.getContentType(), place.argument(0, 1), use, depth + 1).withFlag("nullable", true);
		}
		if (raw.getName().equals(PAGE)) {
			// The application's rules for pages are made for the class.
			Class<?> actual = ClassUtils.resolveClassName(PAGE + "Impl", raw.getClassLoader());
			return shapeOf(this.mapper.specialize(type, actual), place, use, depth);
		}
		Form form = this.mapper.formOf(type, place.property());
		SchemaNode reference = this.named.referenceTo(type, form, place, use);
		return (reference != null) ? reference : unnamed(type, form, place, use, depth);
	}

	private SchemaNode unnamed(JavaType type, Form form, Place place, Use use, int depth) {
		SchemaNode scalar = Scalars.of(type.getRawClass());
		if (form == Form.CUSTOM || type.isEnumType()) {
			return SchemaNode.ANY;
		}
		if (form == Form.VALUE) {
			JavaType value = this.mapper.valueTypeOf(type);
			return (value != null) ? describe(value, Place.NOWHERE, use, depth + 1) : SchemaNode.ANY;
		}
		if (form == Form.TEXT || form == Form.TEXT_OR_TERM) {
			return textOf(type, form, place);
		}
		if (scalar != null) {
			// A decimal is text here although it is a number in JSON, but a date is not.
			boolean asNumbers = type.getRawClass().getPackageName().equals("java.time")
					&& !type.hasRawClass(Year.class);
			return asNumbers ? SchemaNode.ANY : scalar;
		}
		if (form == Form.MAP && type.isMapLikeType()) {
			return SchemaNode.ofKind("map")
				.with("keys", keysOf(type.getKeyType(), place, use, depth))
				.with("values", describe(type.getContentType(), place.argument(1, 2), use, depth + 1));
		}
		JavaType items = (form == Form.LIST) ? itemsOf(type) : null;
		return (items != null)
				? SchemaNode.ofKind("list").with("items", describe(items, place.argument(0, 1), use, depth + 1))
				: SchemaNode.ANY;
	}

	private SchemaNode textOf(JavaType type, Form form, Place place) {
		if (form == Form.TEXT_OR_TERM && (type.hasRawClass(Instant.class) || type.hasRawClass(Date.class))) {
			return SchemaNode.ofKind("time");
		}
		JsonFormat.Value format = this.mapper.formatOf(type, place.property());
		if (format.hasPattern()) {
			return Scalars.TEXT.with("pattern", format.getPattern());
		}
		AnnotatedMember member = place.member();
		if (member != null && type.hasRawClass(String.class)) {
			String other = member.hasAnnotation(BertCharList.class) ? "char_list" : null;
			return Scalars.TEXT.with("format", member.hasAnnotation(BertAtom.class) ? "atom" : other);
		}
		// Bytes are text to a visitor too, so the table decides unless text is asked for.
		SchemaNode scalar = Scalars.of(type.getRawClass());
		return (scalar == null || format.getShape() == JsonFormat.Shape.STRING) ? Scalars.asText(type.getRawClass())
				: scalar;
	}

	/** A key is written like a value, but for one with a {@code @JsonValue}. */
	private SchemaNode keysOf(JavaType type, Place place, Use use, int depth) {
		Place keys = place.argument(0, 2);
		return (!type.isEnumType() && this.mapper.formOf(type, null) == Form.VALUE) ? Scalars.TEXT
				: describe(type, new Place(keys.annotations(), keys.uses(), keys.nullable(), null), use, depth + 1);
	}

	private static @Nullable JavaType itemsOf(JavaType type) {
		JavaType iterable = type.findSuperType(Iterable.class);
		return (type.getContentType() == null && iterable != null) ? iterable.containedTypeOrUnknown(0)
				: type.getContentType();
	}

}
