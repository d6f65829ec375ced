package io.bertgateway.autoconfigure.gateway;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;

import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.server.ModuleDescription;
import io.bertgateway.rpc.server.NodeListener;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.internal.security.Identities;
import io.bertgateway.spring.security.BertGrant;

/** Makes the gateway an Erlang node, if {@code bert.gateway.node.name} is set. */
@AutoConfiguration(after = BertGatewayAutoConfiguration.class)
@ConditionalOnBean(BertGatewayServer.class)
@ConditionalOnProperty("bert.gateway.node.name")
@EnableConfigurationProperties(BertNodeProperties.class)
public final class BertNodeAutoConfiguration {

	private static final String KEY = "bert.gateway.node";

	@Bean
	@ConditionalOnMissingBean
	NodeListener bertNodeListener(ApplicationContext context, Gateway gateway, BertNodeProperties properties) {
		String name = Objects.requireNonNull(properties.getName());
		String cookie = properties.getCookie();
		if (cookie == null || cookie.isBlank()) {
			throw new BertConfigurationException(KEY + ".cookie is missing", "Set it, or remove " + KEY + ".name");
		}
		Integer epmdPort = (properties.getEpmdPort() != null) ? properties.getEpmdPort()
				: context.getEnvironment().getProperty("ERL_EPMD_PORT", Integer.class);
		SslEngines tls = SslEngines.of(context, properties.getSsl(), KEY);
		warnOfUnknownGrants(gateway, properties);
		return GatewayFactory.check(KEY, () -> {
			NodeListener.Builder node = gateway.node(name)
				.cookie(cookie)
				.identity(identities(context, properties))
				.address(properties.getAddress())
				.port(properties.getPort())
				.dialect(GatewayFactory.dialect(context, properties.getDialect(), KEY + ".dialect"));
			if (epmdPort != null) {
				node.epmdPort(epmdPort);
			}
			if (tls != null) {
				node.tls(tls);
			}
			return node.build();
		});
	}

	@Bean
	NodeLifecycle bertNodeLifecycle(NodeListener listener, BertGatewayServer server) {
		return new NodeLifecycle(listener, server);
	}

	private static Function<String, Identity> identities(ApplicationContext context, BertNodeProperties properties) {
		RoleHierarchy hierarchy = context.getBeanProvider(RoleHierarchy.class).getIfUnique();
		String[] modules = properties.getModules().toArray(String[]::new);
		String[] authorities = properties.getAuthorities().toArray(String[]::new);
		return (node) -> Identities.withImplied(
				BertGrant.to(node).modules(modules).authorities(authorities).applyTo(Identity.ANONYMOUS), hierarchy);
	}

	private static void warnOfUnknownGrants(Gateway gateway, BertNodeProperties properties) {
		List<String> known = gateway.modules().stream().map(ModuleDescription::name).toList();
		properties.getModules()
			.stream()
			.filter((module) -> !known.contains(module))
			.forEach((module) -> System.getLogger(BertGatewayServer.class.getName())
				.log(System.Logger.Level.WARNING, KEY + ".modules has " + module + ", but the modules are " + known));
	}

}
