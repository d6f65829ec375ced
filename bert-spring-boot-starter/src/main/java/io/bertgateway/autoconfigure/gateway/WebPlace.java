package io.bertgateway.autoconfigure.gateway;

import java.util.stream.Stream;

import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.context.WebApplicationContext;

import io.bertgateway.autoconfigure.console.BertConsoleProperties;
import io.bertgateway.autoconfigure.internal.BootVersion;
import io.bertgateway.spring.BertConfigurationException;

/** Where the routes under {@code /bert} are served. */
enum WebPlace {

	OWN_PORT, WEBFLUX, SERVLET, NOWHERE;

	static final String WEBFLUX_CLASS = "org.springframework.web.reactive.function.server.RouterFunction";

	static final String NETTY_CLASS = "reactor.netty.http.server.HttpServer";

	static WebPlace of(ApplicationContext context, BertGatewayProperties properties) {
		Boolean enabled = properties.getWeb().getEnabled();
		if (Boolean.FALSE.equals(enabled)) {
			return NOWHERE;
		}
		if (properties.getWeb().getPort() != null) {
			require(Stream.of(WEBFLUX_CLASS, NETTY_CLASS)
				.allMatch((name) -> ClassUtils.isPresent(name, context.getClassLoader())),
					"bert.gateway.web.port needs WebFlux and Reactor Netty",
					"Add spring-boot-starter-webflux, or in a servlet application set bert.gateway.web.enabled in its place");
			return OWN_PORT;
		}
		if (isReactive(context)) {
			return WEBFLUX;
		}
		// An upgrade must not put modules on a servlet application's public port.
		if (enabled == null || !(context instanceof WebApplicationContext)) {
			return NOWHERE;
		}
		require(!BootVersion.isThree(), "The routes on a servlet application's own port need Spring Boot 4",
				"Set bert.gateway.web.port");
		return SERVLET;
	}

	/** Spring Boot 3 and 4 have the interface in different packages. */
	private static boolean isReactive(ApplicationContext context) {
		return Stream.of(ClassUtils.getAllInterfaces(context))
			.flatMap(WebPlace::withParents)
			.anyMatch((type) -> type.getSimpleName().equals("ReactiveWebApplicationContext"));
	}

	private static Stream<Class<?>> withParents(Class<?> type) {
		return Stream.concat(Stream.of(type), Stream.of(type.getInterfaces()).flatMap(WebPlace::withParents));
	}

	private static void require(boolean met, String problem, String remedy) {
		if (!met) {
			throw new BertConfigurationException(problem, remedy);
		}
	}

	/** Says which routes exist, and how to get the others. */
	String describe(ApplicationContext context, BertGatewayProperties properties, int ownPort) {
		if (this == NOWHERE) {
			return "BERT gateway serves neither /bert/ws nor /bert/rpc" + remedy(context, properties);
		}
		boolean console = context.getBeanProvider(BertConsoleProperties.class)
			.stream()
			.anyMatch(BertConsoleProperties::isEnabled);
		String root = basePath(context) + "/bert";
		return "BERT gateway serving " + root + "/ws and " + root + "/rpc on "
				+ ((this == OWN_PORT) ? "port " + ownPort : "the application's port") + ", with " + root + "/bert.js"
				+ (console ? " and " : ". Set bert.gateway.console.enabled=true for ") + root + "/console";
	}

	private String basePath(ApplicationContext context) {
		if (this == SERVLET && context instanceof WebApplicationContext web && web.getServletContext() != null) {
			return web.getServletContext().getContextPath();
		}
		String path = (this == WEBFLUX) ? context.getEnvironment().getProperty("spring.webflux.base-path", "") : "";
		// Spring Boot takes it with or without a slash at either end.
		return StringUtils.trimTrailingCharacter("/" + StringUtils.trimLeadingCharacter(path.strip(), '/'), '/');
	}

	private static String remedy(ApplicationContext context, BertGatewayProperties properties) {
		if (Boolean.FALSE.equals(properties.getWeb().getEnabled())) {
			return ", since bert.gateway.web.enabled is false";
		}
		return (context instanceof WebApplicationContext)
				? ". Set bert.gateway.web.enabled=true to have them on the application's port, "
						+ "or bert.gateway.web.port for a port of their own"
				: ", since the application has no web server. Set bert.gateway.web.port to have them";
	}

}
