package io.bertgateway.autoconfigure.gateway;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

import io.bertgateway.autoconfigure.internal.CallerAddresses;
import io.bertgateway.rpc.server.Gateway;

/** Serves the application's modules over TCP, WebSocket and HTTP. */
@AutoConfiguration
@ConditionalOnBooleanProperty(name = "bert.gateway.enabled", matchIfMissing = true)
@EnableConfigurationProperties(BertGatewayProperties.class)
@Import({ WebFluxRoutesConfiguration.class, ServletRoutesConfiguration.class, TomcatConfiguration.class })
public final class BertGatewayAutoConfiguration {

	@Bean
	@ConditionalOnMissingBean
	Gateway bertGateway(ApplicationContext context, BertGatewayProperties properties) {
		return new GatewayFactory(context, properties).create();
	}

	@Bean
	CallerAddresses bertCallerAddresses(ApplicationContext context, BertGatewayProperties properties) {
		return GatewayFactory.check("bert.gateway.trusted-proxies",
				() -> new CallerAddresses(context, properties.getTrustedProxies()));
	}

	@Bean
	WebPlace bertWebPlace(ApplicationContext context, BertGatewayProperties properties) {
		return WebPlace.of(context, properties);
	}

	@Bean
	BertGatewayServer bertGatewayServer(ConfigurableApplicationContext context, Gateway gateway,
			BertGatewayProperties properties, ObjectProvider<WebPort.Factory> ports, CallerAddresses addresses,
			WebPlace place) {
		if (GatewayFactory.isInUse(gateway) && place != WebPlace.NOWHERE) {
			addresses.report();
		}
		return new BertGatewayServer(context, gateway, properties, place,
				(place == WebPlace.OWN_PORT) ? ports.getObject().create() : null);
	}

}
