package io.bertgateway.autoconfigure.gateway;

import java.net.InetSocketAddress;
import java.util.List;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.web.context.reactive.ReactiveWebApplicationContext;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

import io.bertgateway.autoconfigure.internal.CallerAddresses;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.web.BertEndpoints;
import io.bertgateway.spring.web.BertRoutes;

/** Serves the application's modules over TCP, WebSocket and HTTP. */
@AutoConfiguration
@ConditionalOnBooleanProperty(name = "bert.gateway.enabled", matchIfMissing = true)
@EnableConfigurationProperties(BertGatewayProperties.class)
public final class BertGatewayAutoConfiguration {

	private static final RouterFunction<ServerResponse> NO_ROUTES = (request) -> Mono.empty();

	@Bean
	@ConditionalOnMissingBean
	Gateway bertGateway(ApplicationContext context, BertGatewayProperties properties) {
		return new GatewayFactory(context, properties).create();
	}

	@Bean
	@ConditionalOnMissingBean
	BertEndpoints bertEndpoints(ApplicationContext context, Gateway gateway, BertGatewayProperties properties) {
		BertGatewayProperties.Websocket websocket = properties.getWebsocket();
		if (websocket.getPingInterval().toMillis() <= 0) {
			throw new BertConfigurationException(
					"bert.gateway.websocket.ping-interval is " + websocket.getPingInterval(), "Make it positive");
		}
		return new BertEndpoints(gateway, websocket.getAllowedOrigins(),
				GatewayFactory.dialect(context, websocket.getDialect(), "bert.gateway.websocket.dialect"),
				websocket.getPingInterval());
	}

	@Bean
	@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
	RouterFunction<ServerResponse> bertRouterFunction(Gateway gateway, BertGatewayProperties properties,
			List<BertRoutes> routes) {
		return (GatewayFactory.isInUse(gateway) && properties.getWeb().getPort() == null) ? combine(routes) : NO_ROUTES;
	}

	@Bean
	CallerAddresses bertCallerAddresses(ApplicationContext context, BertGatewayProperties properties) {
		return GatewayFactory.check("bert.gateway.trusted-proxies",
				() -> new CallerAddresses(context, properties.getTrustedProxies()));
	}

	@Bean
	@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
	CallerAddressFilter bertCallerAddressFilter(CallerAddresses addresses) {
		return new CallerAddressFilter(addresses);
	}

	@Bean
	BertGatewayServer bertGatewayServer(ConfigurableApplicationContext context, Gateway gateway,
			BertGatewayProperties properties, BertEndpoints endpoints, List<BertRoutes> routes,
			CallerAddresses addresses) {
		BertGatewayProperties.Web web = properties.getWeb();
		Integer port = web.getPort();
		if (GatewayFactory.isInUse(gateway) && (port != null || context instanceof ReactiveWebApplicationContext)) {
			addresses.report();
		}
		return new BertGatewayServer(context, gateway, properties,
				(port == null) ? null
						: new WebPort(combine(routes), endpoints.corsFilter(),
								GatewayFactory.check("bert.gateway.web.port",
										() -> new InetSocketAddress(web.getAddress(), port)),
								SslEngines.of(context, web.getSsl(), "bert.gateway.web"), addresses,
								properties.getLimits().getMessageTimeout()));
	}

	private static RouterFunction<ServerResponse> combine(List<BertRoutes> routes) {
		return routes.stream().map(BertRoutes::routes).reduce(RouterFunction::and).orElse(NO_ROUTES);
	}

}
