package io.bertgateway.autoconfigure.gateway;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;

import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

import io.bertgateway.autoconfigure.internal.CallerAddresses;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.spring.internal.web.ReactiveSessions;
import io.bertgateway.spring.web.BertEndpoints;
import io.bertgateway.spring.web.BertRoutes;

/** The routes in a WebFlux application, and on a port of their own. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = WebPlace.WEBFLUX_CLASS)
class WebFluxRoutesConfiguration {

	@Bean
	@ConditionalOnMissingBean
	BertEndpoints bertEndpoints(ApplicationContext context, Gateway gateway, BertGatewayProperties properties) {
		WebSocketSettings sockets = WebSocketSettings.of(context, properties);
		return new BertEndpoints(gateway, sockets.allowedOrigins(), sockets.dialect(), sockets.pingInterval());
	}

	@Bean
	@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
	RouterFunction<ServerResponse> bertRouterFunction(Gateway gateway, WebPlace place, List<BertRoutes> routes) {
		boolean served = GatewayFactory.isInUse(gateway) && place == WebPlace.WEBFLUX;
		return combine(served ? routes : List.of());
	}

	@Bean
	@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
	CallerAddressFilter bertCallerAddressFilter(CallerAddresses addresses) {
		return new CallerAddressFilter(addresses);
	}

	@Bean
	@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
	ReactiveSessions bertReactiveSessions(ApplicationContext context) {
		return new ReactiveSessions(context);
	}

	@Bean
	WebPort.Factory bertWebPortFactory(ApplicationContext context, BertGatewayProperties properties,
			BertEndpoints endpoints, List<BertRoutes> routes, CallerAddresses addresses) {
		BertGatewayProperties.Web web = properties.getWeb();
		return () -> new WebPort(combine(routes), endpoints.corsFilter(),
				GatewayFactory.check("bert.gateway.web.port",
						() -> new InetSocketAddress(web.getAddress(), Objects.requireNonNull(web.getPort()))),
				SslEngines.of(context, web.getSsl(), "bert.gateway.web"), addresses,
				properties.getLimits().getMessageTimeout());
	}

	private static RouterFunction<ServerResponse> combine(List<BertRoutes> routes) {
		return routes.stream().map(BertRoutes::routes).reduce(RouterFunction::and).orElse((request) -> Mono.empty());
	}

}
