package io.bertgateway.autoconfigure.console;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

import io.bertgateway.spring.console.ConsoleRoutes;

/**
 * Serves the JavaScript client, and the console if it is turned on.
 */
@AutoConfiguration
@EnableConfigurationProperties(BertConsoleProperties.class)
public final class BertConsoleAutoConfiguration {

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(name = "org.springframework.web.reactive.function.server.RouterFunction")
	static class WebFlux {

		@Bean
		@ConditionalOnMissingBean
		ConsoleRoutes bertConsoleRoutes(BertConsoleProperties properties) {
			return properties.isEnabled() ? ConsoleRoutes.withConsole() : ConsoleRoutes.clientOnly();
		}

	}

}
