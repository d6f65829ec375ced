package io.bertgateway.autoconfigure.gateway;

import java.util.List;

import org.jspecify.annotations.Nullable;

import io.bertgateway.rpc.module.RpcModule;

/** A bean that makes the modules of some entries of {@code bert.gateway.modules}. */
@FunctionalInterface
public interface ModuleSource {

	/**
	 * Returns the module of an entry, or null if the entry is not of this kind. The
	 * gateway restricts it to the entry's {@code functions}.
	 */
	@Nullable RpcModule create(ModuleProperties entry);

	/** Returns entries from elsewhere, which follow the configured ones. */
	default List<ModuleProperties> entries() {
		return List.of();
	}

}
