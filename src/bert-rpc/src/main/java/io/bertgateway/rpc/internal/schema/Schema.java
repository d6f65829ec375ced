package io.bertgateway.rpc.internal.schema;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.module.FunctionSignature;
import io.bertgateway.rpc.module.RpcModule;

/** Describes modules, and only the types that their functions lead to. */
public final class Schema {

	/** Keys and kinds may be added without changing it. */
	private static final int VERSION = 1;

	private Schema() {
	}

	/**
	 * Returns the schema.
	 * @param routes for each name, the modules behind it in the order they are tried
	 */
	public static Term of(SortedMap<String, List<RpcModule>> routes, Dialect dialect) {
		List<SchemaNode> modules = new ArrayList<>();
		routes.forEach((name, sources) -> modules.add(describe(name, sources)));
		SchemaNode root = SchemaNode.EMPTY.with("version", VERSION).with("modules", modules);
		TypeNames names = new TypeNames(root);
		return root.with("types", names.definitions()).toTerm(dialect, names::nameOf);
	}

	private static SchemaNode describe(String name, List<RpcModule> sources) {
		Map<String, SchemaNode> functions = new TreeMap<>();
		String description = "";
		for (RpcModule source : sources) {
			for (FunctionSignature signature : source.signatures()) {
				List<FunctionSignature.Parameter> parameters = signature.parameters();
				String key = signature.name() + "/" + ((parameters != null) ? parameters.size() : "");
				if (parameters != null
						&& source.find(signature.name(), parameters.size()) instanceof DescribedFunction function) {
					functions.putIfAbsent(key, function.schema());
					description = description.isEmpty() ? function.moduleDescription() : description;
				}
				else {
					functions.putIfAbsent(key, untyped(signature));
				}
			}
		}
		return SchemaNode.EMPTY.with("name", name)
			.describedAs(description)
			.withFlag("open", sources.stream().anyMatch((source) -> source.signatures().isEmpty()))
			.with("functions", List.copyOf(functions.values()));
	}

	private static SchemaNode untyped(FunctionSignature signature) {
		List<FunctionSignature.Parameter> parameters = signature.parameters();
		return SchemaNode.named(signature.name(), signature.name())
			.with("parameters", (parameters != null) ? parameters.stream().map(Schema::untyped).toList() : null)
			.with("result", SchemaNode.ANY)
			.withFlag("series", signature.stream());
	}

	private static SchemaNode untyped(FunctionSignature.Parameter parameter) {
		return SchemaNode.named(parameter.name(), parameter.name()).with("type", SchemaNode.ANY);
	}

}
