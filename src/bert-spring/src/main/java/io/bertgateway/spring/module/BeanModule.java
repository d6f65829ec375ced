package io.bertgateway.spring.module;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.module.FunctionSignature;
import io.bertgateway.rpc.module.RpcFunction;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.internal.function.WireNames;

/** The table of one bean's functions, built at start-up. */
final class BeanModule implements RpcModule {

	private final Map<String, @Nullable RpcFunction[]> byNameAndArity = new HashMap<>();

	private final List<FunctionSignature> signatures;

	BeanModule(String name, List<BeanFunction> declared, String predicateSuffix, ErlangTypes types) {
		List<BeanFunction> functions = declared.stream()
			.filter((function) -> !isOverloaded(function, declared))
			.toList();
		Map<String, BeanFunction> unique = new TreeMap<>();
		for (BeanFunction function : functions) {
			BeanFunction other = unique.put(function.name() + "/" + function.arity(), function);
			if (other != null) {
				throw new BertConfigurationException(
						"The module " + name + " has two functions " + function.name() + "/" + function.arity() + ": "
								+ other + " and " + function,
						"Rename one of them, for example with @BertFunction(\"other_name\")");
			}
		}
		int size = 1 + functions.stream().mapToInt(BeanFunction::arity).max().orElse(0);
		for (BeanFunction function : functions) {
			BeanFunction predicate = unique.get(function.name() + predicateSuffix + "/" + function.arity());
			this.byNameAndArity.computeIfAbsent(function.name(), (absent) -> new RpcFunction[size])[function
				.arity()] = (predicate != null) ? function.onlyIf(predicate) : function;
		}
		// A name that Kotlin's compiler has mangled is not listed, and still answers.
		functions.stream()
			.filter((function) -> function.name().equals(WireNames.of(function.method())))
			.forEach((function) -> this.byNameAndArity.putIfAbsent(WireNames.of(function.method().getName()),
					this.byNameAndArity.get(function.name())));
		this.signatures = unique.values()
			.stream()
			.map((function) -> types.signatureOf(function.declaration()))
			.toList();
	}

	/** As in Kotlin, a method that takes just these arguments wins over defaults. */
	private static boolean isOverloaded(BeanFunction function, List<BeanFunction> all) {
		return function.usesDefaults() && all.stream()
			.anyMatch((other) -> !other.usesDefaults() && other.name().equals(function.name())
					&& other.arity() == function.arity());
	}

	@Override
	public @Nullable RpcFunction find(String name, int arity) {
		@Nullable RpcFunction[] byArity = this.byNameAndArity.get(name);
		return (byArity != null && arity < byArity.length) ? byArity[arity] : null;
	}

	@Override
	public List<FunctionSignature> signatures() {
		return this.signatures;
	}

}
