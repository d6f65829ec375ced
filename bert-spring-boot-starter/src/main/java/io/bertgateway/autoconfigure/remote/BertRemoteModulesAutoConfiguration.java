package io.bertgateway.autoconfigure.remote;

import java.util.List;
import java.util.stream.Collectors;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.ReactiveHealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.type.AnnotatedTypeMetadata;

import io.bertgateway.autoconfigure.client.BertClientAutoConfiguration;
import io.bertgateway.autoconfigure.client.BertClientFactory;
import io.bertgateway.autoconfigure.client.BertClientMetrics;
import io.bertgateway.autoconfigure.gateway.BertGatewayAutoConfiguration;
import io.bertgateway.autoconfigure.gateway.BertGatewayProperties;
import io.bertgateway.autoconfigure.gateway.ModuleProperties;
import io.bertgateway.rpc.server.Gateway;

/**
 * Serves the entries of {@code bert.gateway.modules} that name an upstream or a node.
 */
@AutoConfiguration(after = { BertGatewayAutoConfiguration.class, BertClientAutoConfiguration.class })
@ConditionalOnBean({ BertGatewayProperties.class, BertClientFactory.class })
public final class BertRemoteModulesAutoConfiguration {

	@Bean
	RemoteModules bertRemoteModules(BeanFactory beans, BertClientFactory clients, BertGatewayProperties gateway) {
		return new RemoteModules(beans, clients, gateway);
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(ReactiveHealthIndicator.class)
	@Conditional(OnRemoteModulesCondition.class)
	static class HealthConfiguration {

		@Bean
		@ConditionalOnEnabledHealthIndicator("bert-upstreams")
		@ConditionalOnMissingBean(name = "bertUpstreamsHealthIndicator")
		ReactiveHealthIndicator bertUpstreamsHealthIndicator(RemoteModules modules) {
			return new RemoteModulesHealthIndicator(modules);
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(MeterBinder.class)
	static class MetricsConfiguration {

		@Bean
		MeterBinder bertUpstreamMetrics(RemoteModules modules, ObjectProvider<Gateway> gateway) {
			return (registry) -> {
				// The modules are made with the gateway.
				gateway.getIfUnique();
				for (RemoteModules.Remote remote : modules.all()) {
					if (!remote.shared()) {
						new BertClientMetrics(remote.name(), remote.client()).bindTo(registry);
					}
				}
				modules.all()
					.stream()
					.collect(Collectors.groupingBy(RemoteModules.Remote::name))
					.forEach((name, entries) -> Gauge.builder("bert.upstream.atoms",
							() -> entries.stream().mapToInt((remote) -> remote.module().atomsSent()).max().orElse(0))
						.description("Distinct atoms that callers have sent, to compare with max-atoms")
						.tag("module", name)
						.register(registry));
			};
		}

	}

	static final class OnRemoteModulesCondition implements Condition {

		@Override
		public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
			return Binder.get(context.getEnvironment())
				.bind("bert.gateway.modules", Bindable.listOf(ModuleProperties.class))
				.orElse(List.of())
				.stream()
				.anyMatch(RemoteModules::isRemote);
		}

	}

}
