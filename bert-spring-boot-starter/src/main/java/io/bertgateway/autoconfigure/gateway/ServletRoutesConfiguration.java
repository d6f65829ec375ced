package io.bertgateway.autoconfigure.gateway;

import java.util.Optional;
import java.util.function.Supplier;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.function.SingletonSupplier;

import io.bertgateway.autoconfigure.console.BertConsoleProperties;
import io.bertgateway.autoconfigure.internal.CallerAddresses;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.spring.internal.web.BertServlet;
import io.bertgateway.spring.internal.web.FileRoutes;
import io.bertgateway.spring.internal.web.RpcRoutes;
import io.bertgateway.spring.internal.web.ServletSessions;

/** The routes on a servlet application's own port. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnBooleanProperty("bert.gateway.web.enabled")
class ServletRoutesConfiguration {

	@Bean
	RpcRoutes bertRpcRoutes(ApplicationContext context, Gateway gateway, BertGatewayProperties properties) {
		WebSocketSettings sockets = WebSocketSettings.of(context, properties);
		return RpcRoutes.of(gateway, sockets.allowedOrigins(), sockets.dialect(), sockets.pingInterval());
	}

	@Bean
	ServletRegistrationBean<BertServlet> bertServlet(ApplicationContext context, WebPlace place,
			ObjectProvider<BertConsoleProperties> console, CallerAddresses addresses) {
		// Asking for the gateway now would make every module before the container.
		Supplier<Optional<RpcRoutes>> routes = SingletonSupplier.of(() -> Optional.of(context.getBean(RpcRoutes.class))
			.filter((any) -> GatewayFactory.isInUse(context.getBean(Gateway.class))));
		ServletRegistrationBean<BertServlet> registration = new ServletRegistrationBean<>(new BertServlet(context,
				() -> routes.get().orElse(null),
				new FileRoutes(console.stream().anyMatch(BertConsoleProperties::isEnabled)), addresses::callerOf),
				"/bert/*");
		registration.setEnabled(place == WebPlace.SERVLET);
		return registration;
	}

	@Bean
	ServletSessions bertServletSessions(ApplicationContext context) {
		return new ServletSessions(context);
	}

	@Bean
	FilterRegistrationBean<ServletSessions> bertSessionFilter(ApplicationContext context, ServletSessions sessions) {
		FilterRegistrationBean<ServletSessions> registration = new FilterRegistrationBean<>(sessions);
		registration.addUrlPatterns("/bert/ws");
		registration
			.setOrder(context.getEnvironment().getProperty("spring.security.filter.order", Integer.class, -100) - 1);
		return registration;
	}

}
