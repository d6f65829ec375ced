package io.bertgateway.spring.module;

import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.FloatTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.jackson.annotation.BertRecord;
import io.bertgateway.jackson.annotation.BertTuple;
import io.bertgateway.rpc.module.FunctionSignature;

/** Describes Java types as the Erlang types that they are bound to by default. */
final class ErlangTypes {

	private static final int MAX_DEPTH = 3;

	private static final Map<Class<?>, String> SIMPLE = simpleTypes();

	private ErlangTypes() {
	}

	private static Map<Class<?>, String> simpleTypes() {
		Map<String, List<Class<?>>> types = Map.of("integer()",
				List.of(Byte.class, Short.class, Integer.class, Long.class, BigInteger.class, IntegerTerm.class),
				"float()", List.of(Float.class, Double.class, FloatTerm.class), "number()",
				List.of(Number.class, BigDecimal.class), "boolean()", List.of(Boolean.class), "binary()",
				List.of(String.class, Character.class, byte[].class, ByteBuffer.class, UUID.class, URI.class,
						BinaryTerm.class),
				"ok", List.of(Void.class), "atom()", List.of(AtomTerm.class), "tuple()", List.of(TupleTerm.class),
				"{bert, time, integer(), integer(), integer()}", List.of(Instant.class, Date.class),
				"{bert, regex, binary(), [atom()]}", List.of(Pattern.class));
		Map<Class<?>, String> byClass = new HashMap<>();
		types.forEach((name, classes) -> classes.forEach((type) -> byClass.put(type, name)));
		return byClass;
	}

	static String of(ResolvableType type) {
		return of(type, 0);
	}

	private static String of(ResolvableType type, int depth) {
		Class<?> raw = (type.toClass() == void.class) ? Void.class
				: ClassUtils.resolvePrimitiveIfNecessary(type.toClass());
		String simple = SIMPLE.get(raw);
		if (simple != null) {
			return simple;
		}
		if (raw.getPackageName().equals("java.time")) {
			return "binary()";
		}
		if (raw.isEnum()) {
			return Arrays.stream(raw.getEnumConstants())
				.map((constant) -> Term.atom(((Enum<?>) constant).name().toLowerCase(Locale.ROOT)).toString())
				.collect(Collectors.joining(" | "));
		}
		return (depth == MAX_DEPTH || raw == Object.class || Term.class.isAssignableFrom(raw))
				? FunctionSignature.ANY_TYPE : container(type, raw, depth + 1);
	}

	private static String container(ResolvableType type, Class<?> raw, int depth) {
		if (raw.isArray() || Iterable.class.isAssignableFrom(raw)) {
			return "[" + of(raw.isArray() ? type.getComponentType() : type.as(Iterable.class).getGeneric(), depth)
					+ "]";
		}
		if (raw == Optional.class) {
			return of(type.getGeneric(), depth) + " | nil";
		}
		if (Map.class.isAssignableFrom(raw)) {
			return "#{" + of(type.asMap().getGeneric(0), depth) + " => " + of(type.asMap().getGeneric(1), depth) + "}";
		}
		if (raw.isAnnotationPresent(BertTuple.class) || raw.isAnnotationPresent(BertRecord.class)) {
			return "tuple()";
		}
		if (!raw.isRecord()) {
			return "map()";
		}
		return Arrays.stream(raw.getRecordComponents())
			.map((component) -> Term.atom(nameOf(component)) + " := "
					+ of(ResolvableType.forType(component.getGenericType(), type), depth))
			.collect(Collectors.joining(", ", "#{", "}"));
	}

	private static String nameOf(RecordComponent component) {
		JsonProperty renamed = component.getAccessor().getAnnotation(JsonProperty.class);
		return (renamed != null && !renamed.value().isEmpty()) ? renamed.value() : WireNames.of(component.getName());
	}

}
