package io.bertgateway.rpc.node.internal.listener;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

import javax.net.ssl.SSLEngine;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.internal.dispatch.DispatchSettings;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.node.internal.LocalNode;

/**
 * What all connections of a node's listener share.
 *
 * @param node who we are
 * @param cookie what other nodes must know
 * @param identities who they are then, by their names
 * @param dialect that of arguments and results
 * @param tls gives an engine for each connection, if TLS is required
 * @param aliases the modules, by the names that Elixir gives them
 */
public record NodeSettings(LocalNode node, String cookie, Function<String, Identity> identities, Dialect dialect,
		@Nullable Supplier<SSLEngine> tls, Map<String, AtomTerm> aliases) {

	/** In Elixir, {@code Calc} is the atom {@code 'Elixir.Calc'}. */
	public static Map<String, AtomTerm> aliasesOf(List<String> modules) {
		Map<String, AtomTerm> aliases = new HashMap<>();
		Stream.concat(modules.stream(), DispatchSettings.RESERVED_MODULES.stream())
			.forEach((module) -> aliases.put("Elixir." + module, Term.atom(module)));
		modules.forEach(aliases::remove);
		return Map.copyOf(aliases);
	}

	/** Leaves out the cookie. */
	@Override
	public String toString() {
		return this.node.name().name();
	}

}
