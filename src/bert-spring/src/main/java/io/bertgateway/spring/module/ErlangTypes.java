package io.bertgateway.spring.module;

import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import org.springframework.util.ClassUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.BinaryTerm;
import io.bertgateway.core.FloatTerm;
import io.bertgateway.core.IntegerTerm;
import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.jackson.BertProperty;
import io.bertgateway.jackson.annotation.BertRecord;
import io.bertgateway.jackson.annotation.BertTuple;
import io.bertgateway.rpc.module.FunctionSignature;
import io.bertgateway.spring.internal.function.FunctionDeclaration;
import io.bertgateway.spring.internal.function.FunctionDeclaration.Delivery;
import io.bertgateway.spring.internal.function.JavaTypes;
import io.bertgateway.spring.internal.function.WireValue;

/** Describes Java types as the Erlang types that they are bound to. */
final class ErlangTypes {

	private static final int MAX_DEPTH = 3;

	private static final Map<Class<?>, String> SIMPLE = simpleTypes();

	private final BertMapper mapper;

	ErlangTypes(BertMapper mapper) {
		this.mapper = mapper;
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

	FunctionSignature signatureOf(FunctionDeclaration function) {
		List<FunctionSignature.Parameter> parameters = function.parameters()
			.stream()
			.map((parameter) -> new FunctionSignature.Parameter(parameter.name(),
					of(parameter.type(), (type) -> this.mapper.readProperties(type, parameter.view()), 0)))
			.toList();
		WireValue result = function.result();
		return new FunctionSignature(function.name(), parameters,
				(function.delivery() == Delivery.BYTES) ? "byte_stream()"
						: of(result.type(), (type) -> this.mapper.writtenProperties(type, result.view()), 0),
				function.delivery() == Delivery.SERIES);
	}

	private String of(JavaType type, Function<JavaType, List<BertProperty>> fields, int depth) {
		Class<?> raw = ClassUtils.resolvePrimitiveIfNecessary(type.getRawClass());
		String simple = SIMPLE.get((raw == void.class) ? Void.class : raw);
		if (simple != null) {
			return simple;
		}
		if (raw.getPackageName().equals("java.time")) {
			return "binary()";
		}
		if (raw.isEnum()) {
			return constantsOf(raw);
		}
		return (depth == MAX_DEPTH || raw == Object.class || Term.class.isAssignableFrom(raw))
				? FunctionSignature.ANY_TYPE : container(type, fields, depth + 1);
	}

	private String constantsOf(Class<?> type) {
		try {
			List<Term> constants = Arrays.stream(type.getEnumConstants()).map(this.mapper::valueToTerm).toList();
			if (constants.stream().allMatch((term) -> term instanceof AtomTerm || term instanceof IntegerTerm)) {
				return constants.stream().map(Term::toString).collect(Collectors.joining(" | "));
			}
			return constants.stream().allMatch(BinaryTerm.class::isInstance) ? "binary()" : FunctionSignature.ANY_TYPE;
		}
		catch (JacksonException ex) {
			return FunctionSignature.ANY_TYPE;
		}
	}

	private String container(JavaType type, Function<JavaType, List<BertProperty>> fields, int depth) {
		Class<?> raw = type.getRawClass();
		if (raw.isArray()) {
			return "[" + of(type.getContentType(), fields, depth) + "]";
		}
		if (Iterable.class.isAssignableFrom(raw) && !JavaTypes.isA(raw, "org.springframework.data.domain.Slice")) {
			// Jackson keeps no supertypes for a JsonNode, or for a type inside itself.
			JavaType iterable = type.findSuperType(Iterable.class);
			return (iterable != null) ? "[" + of(iterable.containedTypeOrUnknown(0), fields, depth) + "]"
					: FunctionSignature.ANY_TYPE;
		}
		if (raw == Optional.class) {
			return of(type.containedTypeOrUnknown(0), fields, depth) + " | nil";
		}
		if (type.isMapLikeType()) {
			return "#{" + of(type.getKeyType(), fields, depth) + " => " + of(type.getContentType(), fields, depth)
					+ "}";
		}
		if (raw.isAnnotationPresent(BertTuple.class) || raw.isAnnotationPresent(BertRecord.class)) {
			return "tuple()";
		}
		if (!raw.isRecord()) {
			return "map()";
		}
		List<String> declared = Arrays.stream(raw.getRecordComponents()).map(RecordComponent::getName).toList();
		List<BertProperty> properties = PropertyNames.ask(() -> fields.apply(type));
		if (properties.isEmpty() && !declared.isEmpty()) {
			return FunctionSignature.ANY_TYPE;
		}
		return properties.stream()
			.sorted(Comparator.comparingInt((property) -> declared.indexOf(property.javaName())))
			.map((property) -> Term.atom(property.wireName()) + " := " + of(property.type(), fields, depth))
			.collect(Collectors.joining(", ", "#{", "}"));
	}

}
