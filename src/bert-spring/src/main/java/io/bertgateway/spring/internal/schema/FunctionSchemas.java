package io.bertgateway.spring.internal.schema;

import java.lang.reflect.Method;
import java.util.IdentityHashMap;
import java.util.Objects;

import io.bertgateway.jackson.BertMapper;
import io.bertgateway.rpc.internal.schema.SchemaNode;
import io.bertgateway.spring.internal.function.DeclaredFunction;
import io.bertgateway.spring.internal.function.FunctionDeclaration;
import io.bertgateway.spring.internal.function.FunctionDeclaration.Delivery;
import io.bertgateway.spring.internal.function.WireValue;

/** Describes each function once, when it is first asked for. */
public final class FunctionSchemas {

	private final IdentityHashMap<DeclaredFunction, SchemaNode> known = new IdentityHashMap<>();

	private final TypeSchemas types;

	public FunctionSchemas(BertMapper mapper) {
		this.types = new TypeSchemas(mapper);
	}

	public synchronized SchemaNode of(DeclaredFunction function) {
		return this.known.computeIfAbsent(function, this::describe);
	}

	private SchemaNode describe(DeclaredFunction function) {
		FunctionDeclaration declared = function.declaration();
		Method method = Objects.requireNonNull(declared.result().source().getMethod());
		boolean bytes = declared.delivery() == Delivery.BYTES;
		// Kotlin's compiler adds a suffix to some names.
		return SchemaNode.named(declared.name(), method.getName().replaceFirst("(?<=.)[-$].*", ""))
			.describedAs(declared.description())
			.with("parameters", declared.parameters().stream().map(this::describe).toList())
			.with("result", bytes ? SchemaNode.ofKind("bytes") : typeOf(declared.result(), false))
			.withFlag("series", declared.delivery() == Delivery.SERIES)
			.withFlag("byte_stream", bytes || function.readsStream());
	}

	private SchemaNode describe(WireValue parameter) {
		return SchemaNode.named(parameter.name(), parameter.source().getParameter().getName())
			.with("type", typeOf(parameter, true));
	}

	private SchemaNode typeOf(WireValue value, boolean input) {
		return this.types.describe(value.type(), Place.of(value), new Use(input, value.view()));
	}

}
