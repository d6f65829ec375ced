package io.bertgateway.rpc.module;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

import org.jspecify.annotations.Nullable;

/**
 * The functions of a module that may be called, each written as {@code name} or
 * {@code name/arity}.
 */
public final class FunctionList {

	private static final Pattern ENTRY = Pattern.compile("([^/\\s]{1,255})(?:/(\\d{1,3}))?");

	private static final int ANY_ARITY = -1;

	private final Map<String, Set<Integer>> arities = new LinkedHashMap<>();

	private FunctionList() {
	}

	/**
	 * Reads a list of entries.
	 * @throws IllegalArgumentException if one is neither form
	 */
	public static FunctionList of(Collection<String> entries) {
		FunctionList list = new FunctionList();
		for (String entry : entries) {
			Matcher matcher = ENTRY.matcher(entry.strip());
			if (!matcher.matches()) {
				throw new IllegalArgumentException("'" + entry + "' is not a function: write name or name/arity");
			}
			list.arities.computeIfAbsent(matcher.group(1), (name) -> new TreeSet<>())
				.add((matcher.group(2) != null) ? Integer.parseInt(matcher.group(2)) : ANY_ARITY);
		}
		return list;
	}

	public boolean contains(String name, int arity) {
		Set<Integer> allowed = this.arities.get(name);
		return allowed != null && (allowed.contains(ANY_ARITY) || allowed.contains(arity));
	}

	/**
	 * Returns a view of a module in which only these functions exist.
	 */
	public RpcModule restrict(RpcModule module) {
		return new RpcModule() {

			@Override
			public @Nullable RpcFunction find(String name, int arity) {
				return contains(name, arity) ? module.find(name, arity) : null;
			}

			@Override
			public List<FunctionSignature> signatures() {
				List<FunctionSignature> known = module.signatures();
				return known.isEmpty() ? untypedSignatures()
						: known.stream().filter(FunctionList.this::contains).toList();
			}

		};
	}

	private boolean contains(FunctionSignature signature) {
		List<FunctionSignature.Parameter> parameters = signature.parameters();
		return (parameters != null) ? contains(signature.name(), parameters.size())
				: this.arities.containsKey(signature.name());
	}

	private List<FunctionSignature> untypedSignatures() {
		List<FunctionSignature> signatures = new ArrayList<>();
		this.arities.forEach((name, allowed) -> allowed.forEach((arity) -> signatures
			.add(new FunctionSignature(name, untypedParameters(arity), FunctionSignature.ANY_TYPE, false))));
		return signatures;
	}

	private static @Nullable List<FunctionSignature.Parameter> untypedParameters(int arity) {
		return (arity == ANY_ARITY) ? null
				: IntStream.rangeClosed(1, arity)
					.mapToObj(
							(position) -> new FunctionSignature.Parameter("arg" + position, FunctionSignature.ANY_TYPE))
					.toList();
	}

}
