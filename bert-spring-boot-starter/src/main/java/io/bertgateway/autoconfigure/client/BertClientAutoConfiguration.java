package io.bertgateway.autoconfigure.client;

import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;

import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.spring.annotation.BertExchange;

/**
 * The clients under {@code bert.clients}, and a bean for each {@link BertExchange}
 * interface.
 */
@AutoConfiguration
@EnableConfigurationProperties(BertClientsProperties.class)
@Import({ ClientRegistrar.class, ExchangeRegistrar.class })
public final class BertClientAutoConfiguration {

	@Bean
	BertClientFactory bertClientFactory(BeanFactory beans, Environment environment) {
		return new BertClientFactory(beans, environment);
	}

	@Bean(ClientBeans.BEAN_NAME)
	ClientBeans bertClientBeans(BeanFactory beans) {
		return new ClientBeans(beans);
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(MeterBinder.class)
	static class Metrics {

		@Bean
		MeterBinder bertClientMetrics(ListableBeanFactory beans) {
			return (registry) -> beans.getBeansOfType(BertClient.class)
				.forEach((name, client) -> new BertClientMetrics(name.replaceFirst("(?<=.)BertClient$", ""), client)
					.bindTo(registry));
		}

	}

}
