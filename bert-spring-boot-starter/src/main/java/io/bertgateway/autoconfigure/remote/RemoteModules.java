package io.bertgateway.autoconfigure.remote;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.annotation.BeanFactoryAnnotationUtils;

import io.bertgateway.autoconfigure.client.BertClientFactory;
import io.bertgateway.autoconfigure.client.BertClientProperties;
import io.bertgateway.autoconfigure.gateway.BertGatewayProperties;
import io.bertgateway.autoconfigure.gateway.ModuleProperties;
import io.bertgateway.autoconfigure.gateway.ModuleSource;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.rpc.module.FunctionList;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.rpc.upstream.RemoteModule;
import io.bertgateway.spring.BertConfigurationException;

/** Makes the upstream and node modules, and owns the clients that it made for them. */
final class RemoteModules implements ModuleSource, AutoCloseable {

	private static final String NAMED_CLIENT = "client:";

	/** A plain connection runs one call at a time, and a gateway has many callers. */
	private static final int MAX_CONNECTIONS = 64;

	private final List<Remote> remotes = new CopyOnWriteArrayList<>();

	private final BeanFactory beans;

	private final BertClientFactory clients;

	private final BertGatewayProperties gateway;

	RemoteModules(BeanFactory beans, BertClientFactory clients, BertGatewayProperties gateway) {
		this.beans = beans;
		this.clients = clients;
		this.gateway = gateway;
		for (ModuleProperties entry : gateway.getModules()) {
			if (entry.isPassAuthData() && !isRemote(entry)) {
				throw new BertConfigurationException(
						"bert.gateway.modules[" + gateway.getModules().indexOf(entry)
								+ "] has pass-auth-data, which belongs to an upstream or a node",
						"Remove it. A bean's function takes an @AuthData parameter");
			}
		}
	}

	static boolean isRemote(ModuleProperties entry) {
		return !entry.getUpstream().isEmpty() || entry.getNode() != null;
	}

	List<Remote> all() {
		return this.remotes;
	}

	@Override
	public @Nullable RpcModule create(ModuleProperties entry) {
		if (!isRemote(entry)) {
			return null;
		}
		String name = Objects.requireNonNull(entry.getName());
		boolean shared = entry.getUpstream().stream().anyMatch((address) -> address.startsWith(NAMED_CLIENT));
		BertClient client = shared ? namedClient(entry) : this.clients.create(name, clientProperties(entry));
		RemoteModule.Builder builder = RemoteModule
			.builder(client, Objects.requireNonNullElse(entry.getRemoteName(), name))
			.maxAtoms(entry.getMaxAtoms())
			.binaryStrings(Boolean.TRUE.equals(entry.getBinaryStrings()));
		if (entry.isPassAuthData()) {
			BertMapper mapper = this.beans.getBeanProvider(BertMapper.class).getIfUnique(BertMapper::new);
			builder.passAuthData(mapper.<Object>binderFor(Object.class)::toTerm);
		}
		if (!entry.getFunctions().isEmpty()) {
			builder.functions(FunctionList.of(entry.getFunctions()));
		}
		RemoteModule module = builder.build();
		this.remotes.add(new Remote(name, module, client, shared));
		return module;
	}

	private BertClient namedClient(ModuleProperties entry) {
		String name = entry.getUpstream().get(0).replaceFirst(NAMED_CLIENT, "");
		if (entry.getUpstream().size() > 1 || Stream
			.of(entry.getDialect(), entry.getToken(), entry.getCookie(), entry.getNodePort(),
					entry.getSsl().getBundle())
			.anyMatch(Objects::nonNull)) {
			throw new IllegalArgumentException(
					"with a named client, the addresses, dialect, token, cookie and ssl belong under bert.clients");
		}
		try {
			return BeanFactoryAnnotationUtils.qualifiedBeanOfType(this.beans, BertClient.class, name);
		}
		catch (NoSuchBeanDefinitionException ex) {
			throw new IllegalArgumentException(
					"there is no client '" + name + "': set bert.clients." + name + ".address", ex);
		}
	}

	private BertClientProperties clientProperties(ModuleProperties entry) {
		BertClientProperties client = new BertClientProperties();
		client.setAddress(addresses(entry));
		client.setDialect(entry.getDialect());
		client.setToken(entry.getToken());
		client.setCookie(entry.getCookie());
		client.getSsl().setBundle(entry.getSsl().getBundle());
		client.setMaxConnections(MAX_CONNECTIONS);
		client.setCallTimeout(this.gateway.getLimits().getCallTimeout());
		client.setMaxMessageSize(this.gateway.getLimits().getMaxMessageSize());
		return client;
	}

	private static List<String> addresses(ModuleProperties entry) {
		String node = entry.getNode();
		Integer port = entry.getNodePort();
		if (node == null) {
			if (port != null) {
				throw new IllegalArgumentException(
						"node-port belongs to a node: write the port in the upstream's address");
			}
			return entry.getUpstream();
		}
		if (!node.matches("[^@/]+@([^@/:]+|[^@/:]*:[^@/:]*:[^@/]*)")) {
			throw new IllegalArgumentException(
					"node must be name@host, as node() gives it there; a port goes in node-port");
		}
		return List.of("erlang://" + (node.contains(":") ? node.replace("@", "@[") + "]" : node)
				+ ((port != null) ? ":" + port : ""));
	}

	@Override
	public void close() {
		this.remotes.stream().filter((remote) -> !remote.shared()).forEach((remote) -> remote.client().close());
	}

	/** A module, whose client is shared if it is a bean of its own. */
	record Remote(String name, RemoteModule module, BertClient client, boolean shared) {
	}

}
