package io.bertgateway.autoconfigure.actuate;

import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

import io.bertgateway.autoconfigure.gateway.BertGatewayAutoConfiguration;
import io.bertgateway.autoconfigure.gateway.BertGatewayServer;
import io.bertgateway.rpc.server.Gateway;

/** Adds to whichever parts of the actuator the application has. */
@AutoConfiguration(after = BertGatewayAutoConfiguration.class)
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
	@ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
	static class EndpointConfiguration {

		@Bean
		@ConditionalOnAvailableEndpoint
		BertModulesEndpoint bertModulesEndpoint(Gateway gateway) {
			return new BertModulesEndpoint(gateway);
		}

	}

}
