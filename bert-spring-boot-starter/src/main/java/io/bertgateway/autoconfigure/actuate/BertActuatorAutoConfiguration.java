package io.bertgateway.autoconfigure.actuate;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

import io.bertgateway.autoconfigure.gateway.BertGatewayAutoConfiguration;
import io.bertgateway.autoconfigure.gateway.BertGatewayCustomizer;
import io.bertgateway.autoconfigure.gateway.BertGatewayServer;
import io.bertgateway.autoconfigure.worker.BertWorkersAutoConfiguration;
import io.bertgateway.autoconfigure.worker.WorkerPools;
import io.bertgateway.rpc.server.Gateway;

/** Adds to whichever parts of the actuator the application has. */
@AutoConfiguration(after = { BertGatewayAutoConfiguration.class, BertWorkersAutoConfiguration.class })
@ConditionalOnBean(BertGatewayServer.class)
public final class BertActuatorAutoConfiguration {

	private BertActuatorAutoConfiguration() {
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(MeterBinder.class)
	static class MetricsConfiguration {

		@Bean
		BertGatewayMetrics bertGatewayMetrics(Gateway gateway) {
			return new BertGatewayMetrics(gateway);
		}

		@Bean
		@ConditionalOnProperty(name = "bert.gateway.measurement", havingValue = "timers")
		BertGatewayCustomizer bertTimersCustomizer(ObjectProvider<MeterRegistry> registry) {
			return (gateway) -> registry.ifAvailable(gateway::timerRegistry);
		}

		// The pools are made with the gateway.
		@Bean
		MeterBinder bertWorkerMetrics(Gateway gateway, ObjectProvider<WorkerPools> workers) {
			return (registry) -> workers.ifAvailable((pools) -> new BertWorkerMetrics(pools).bindTo(registry));
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(HealthIndicator.class)
	@ConditionalOnEnabledHealthIndicator("bert-listeners")
	static class HealthConfiguration {

		@Bean
		@ConditionalOnMissingBean(name = "bertListenersHealthIndicator")
		BertListenersHealthIndicator bertListenersHealthIndicator(BertGatewayServer server) {
			return new BertListenersHealthIndicator(server);
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(HealthIndicator.class)
	@ConditionalOnBean(WorkerPools.class)
	@ConditionalOnEnabledHealthIndicator("bert-workers")
	static class WorkerHealthConfiguration {

		@Bean
		@ConditionalOnMissingBean(name = "bertWorkersHealthIndicator")
		BertWorkersHealthIndicator bertWorkersHealthIndicator(WorkerPools pools) {
			return new BertWorkersHealthIndicator(pools);
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
	static class EndpointConfiguration {

		@Bean
		@ConditionalOnAvailableEndpoint
		BertModulesEndpoint bertModulesEndpoint(Gateway gateway) {
			return new BertModulesEndpoint(gateway);
		}

	}

}
