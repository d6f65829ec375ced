package io.bertgateway.autoconfigure.worker;

import java.io.File;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;

import io.bertgateway.autoconfigure.gateway.BertGatewayCustomizer;
import io.bertgateway.autoconfigure.gateway.ListenerProperties;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.worker.internal.ErnieAdmin;
import io.bertgateway.rpc.worker.internal.ErnieHandler;
import io.bertgateway.spring.BertConfigurationException;

/**
 * The entries of {@code bert.gateway.ernie.config}, and the checks and access that go
 * with them.
 */
final class ErnieFile implements BertGatewayCustomizer, SmartInitializingSingleton {

	private static final System.Logger logger = System.getLogger(ErnieFile.class.getName());

	private final List<ErnieHandler> handlers;

	private final boolean openOnTcp;

	private final ListenerProperties tcp;

	private final ObjectProvider<Gateway> gateway;

	ErnieFile(ErnieProperties properties, ListenerProperties tcp, ObjectProvider<Gateway> gateway) {
		this.handlers = read(properties.getConfig());
		this.openOnTcp = properties.isOpenOnTcp();
		this.tcp = tcp;
		this.gateway = gateway;
	}

	private static List<ErnieHandler> read(@Nullable File file) {
		if (file == null) {
			return List.of();
		}
		List<ErnieHandler> handlers;
		try {
			handlers = ErnieHandler.readAll(file.toPath());
		}
		catch (IllegalArgumentException ex) {
			throw new BertConfigurationException(String.valueOf(ex.getMessage()),
					"Correct the file, or bert.gateway.ernie.config", ex);
		}
		if (handlers.isEmpty()) {
			throw new BertConfigurationException("The Ernie configuration " + file + " has no entries",
					"Add one, or remove bert.gateway.ernie.config");
		}
		return handlers;
	}

	List<ErnieHandler> handlers() {
		return this.handlers;
	}

	// The listeners are built after the gateway, so they see this.
	@Override
	public void customize(Gateway.Builder builder) {
		if (!this.handlers.isEmpty()) {
			builder.ernieWording(true);
		}
		// Whatever names a missing native module would fail before the check that
		// explains it.
		this.handlers.stream()
			.filter(ErnieHandler::isNative)
			.forEach((handler) -> builder.module(handler.module(), (name, arity) -> null));
		List<String> names = this.handlers.stream()
			.map(ErnieHandler::module)
			.filter((name) -> !name.equals(ErnieAdmin.MODULE))
			.distinct()
			.toList();
		if (this.openOnTcp && !names.isEmpty()) {
			this.tcp
				.setOpenModules(Stream.concat(this.tcp.getOpenModules().stream(), names.stream()).distinct().toList());
			logger.log(System.Logger.Level.WARNING, () -> "As in Ernie, anyone who reaches the TCP port may call "
					+ names + " without a login. Set bert.gateway.ernie.open-on-tcp=false to require one");
		}
	}

	@Override
	public void afterSingletonsInstantiated() {
		Set<String> external = new HashSet<>();
		for (ErnieHandler handler : this.handlers) {
			String name = handler.module();
			if (external.contains(name)) {
				logger.log(System.Logger.Level.WARNING, () -> "The Ernie configuration has an entry for " + name
						+ " after an external one, where Ernie never reached it. Here a native entry is tried first");
			}
			if (!handler.isNative()) {
				external.add(name);
			}
			else if (!hasNativeModule(name)) {
				throw new BertConfigurationException(
						"The Ernie configuration has a native entry for " + name
								+ ", and the gateway runs no Erlang code itself",
						"Add a @BertModule bean of that name, or an entry of bert.gateway.modules with that name and a node; or remove the native entry");
			}
		}
	}

	// Beans and nodes list their functions, and the file's workers do not.
	private boolean hasNativeModule(String name) {
		return this.gateway.getObject()
			.modules()
			.stream()
			.anyMatch((module) -> module.name().equals(name) && !module.functions().isEmpty());
	}

}
