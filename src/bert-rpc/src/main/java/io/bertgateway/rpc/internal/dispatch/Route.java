package io.bertgateway.rpc.internal.dispatch;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.bertgateway.rpc.module.FunctionSignature;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.module.RpcModule;

/**
 * The modules behind one name, in the order in which they are tried, and who may call
 * them.
 */
public final class Route {

	private final String name;

	private final List<RpcModule> modules;

	private final boolean isPublic;

	private final List<String> authorities;

	private final Set<String> declared;

	public Route(String name, List<RpcModule> modules, boolean isPublic, Collection<String> authorities) {
		this.name = name;
		this.modules = List.copyOf(modules);
		this.isPublic = isPublic;
		this.authorities = Stream.concat(Stream.of(Identity.moduleAuthority(name)), authorities.stream())
			.distinct()
			.toList();
		this.declared = signatures().stream().map(FunctionSignature::name).collect(Collectors.toSet());
	}

	public String name() {
		return this.name;
	}

	public boolean isPublic() {
		return this.isPublic;
	}

	/** Returns the authorities of which any one opens this. */
	public List<String> authorities() {
		return this.authorities;
	}

	/** Returns the functions, without those that an earlier module shadows. */
	public List<FunctionSignature> signatures() {
		Map<String, FunctionSignature> signatures = new TreeMap<>();
		for (RpcModule module : this.modules) {
			for (FunctionSignature signature : module.signatures()) {
				List<FunctionSignature.Parameter> parameters = signature.parameters();
				signatures.putIfAbsent(signature.name() + "/" + ((parameters != null) ? parameters.size() : ""),
						signature);
			}
		}
		return List.copyOf(signatures.values());
	}

	List<RpcModule> modules() {
		return this.modules;
	}

	boolean declares(String function) {
		return this.declared.contains(function);
	}

	boolean isOpenTo(Requester caller) {
		return this.isPublic || caller.openModules().contains(this.name) || isGrantedTo(caller.identity());
	}

	private boolean isGrantedTo(Identity identity) {
		for (int i = 0; i < this.authorities.size(); i++) {
			if (identity.authorities().contains(this.authorities.get(i))) {
				return true;
			}
		}
		return false;
	}

}
