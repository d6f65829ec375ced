package io.bertgateway.spring.module;

import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;

import io.bertgateway.jackson.BertMapper;
import io.bertgateway.jackson.BertProperty;

/** Translates the names of properties between Java and the wire, by asking the mapper. */
final class PropertyNames {

	private final BertMapper mapper;

	/** Types come from declarations, never from a caller. */
	private final Map<JavaType, List<BertProperty>> read = new ConcurrentHashMap<>();

	private final Map<JavaType, List<BertProperty>> written = new ConcurrentHashMap<>();

	PropertyNames(BertMapper mapper) {
		this.mapper = mapper;
	}

	JavaType typeOf(Type type) {
		return this.mapper.constructType(type);
	}

	/** Finds a property that callers send, in a type or in its elements. */
	@Nullable BertProperty sent(JavaType owner, String javaName) {
		return this.read.computeIfAbsent(elementOf(owner), (type) -> ask(() -> this.mapper.readProperties(type, null)))
			.stream()
			.filter((property) -> property.javaName().equals(javaName))
			.findFirst()
			.orElse(null);
	}

	/** Returns Java's spelling of a dotted path. Names that the wire lacks are kept. */
	String javaPath(JavaType owner, String wirePath) {
		List<String> path = new ArrayList<>();
		String[] names = wirePath.split("\\.", -1);
		JavaType current = rowsOf(owner, names[0]);
		for (String name : names) {
			BertProperty property = (current != null) ? shown(current, name) : null;
			path.add((property != null) ? property.javaName() : name);
			current = (property != null) ? property.type() : null;
		}
		return String.join(".", path);
	}

	/** An envelope, such as {@code PagedModel}, keeps its rows in a property. */
	private JavaType rowsOf(JavaType result, String wireName) {
		if (isSeries(result)) {
			return result;
		}
		return shown(result).stream()
			.map(BertProperty::type)
			.filter((type) -> isSeries(type) && shown(type, wireName) != null)
			.findFirst()
			.orElse(result);
	}

	private static boolean isSeries(JavaType type) {
		return type.isArrayType() || type.isTypeOrSubTypeOf(Iterable.class);
	}

	private @Nullable BertProperty shown(JavaType owner, String wireName) {
		return shown(owner).stream()
			.filter((property) -> property.wireName().equals(wireName))
			.findFirst()
			.orElse(null);
	}

	private List<BertProperty> shown(JavaType owner) {
		return this.written.computeIfAbsent(elementOf(owner),
				(type) -> ask(() -> this.mapper.writtenProperties(type, null)));
	}

	// Many types can only be read, or only be written.
	static List<BertProperty> ask(Supplier<List<BertProperty>> question) {
		try {
			return question.get();
		}
		catch (JacksonException ex) {
			return List.of();
		}
	}

	private static JavaType elementOf(JavaType type) {
		JavaType iterable = type.findSuperType(Iterable.class);
		JavaType element = (type.getContentType() == null && iterable != null) ? iterable.containedType(0)
				: type.getContentType();
		return (element == null || element.equals(type)) ? type : elementOf(element);
	}

}
