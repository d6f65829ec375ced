package io.bertgateway.spring.internal.web;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.Principal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import jakarta.servlet.GenericServlet;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpMethod;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.cors.reactive.CorsWebFilter;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.ServerWebExchangeDecorator;
import org.springframework.web.server.WebHandler;
import org.springframework.web.server.adapter.DefaultServerWebExchange;
import org.springframework.web.server.i18n.AcceptHeaderLocaleContextResolver;
import reactor.core.publisher.Mono;

import io.bertgateway.rpc.internal.dispatch.TraceOrigin;
import io.bertgateway.spring.internal.security.Factors;

/**
 * Serves the routes under {@code /bert} in a servlet container, through the handlers that
 * WebFlux uses. An HTTP call holds its thread, as a controller's does.
 */
@SuppressWarnings("serial")
public final class BertServlet extends GenericServlet {

	private static final boolean SECURITY = ClassUtils.isPresent(
			"org.springframework.security.web.access.intercept.RequestAuthorizationContext",
			BertServlet.class.getClassLoader());

	private final ServerCodecConfigurer noCodecs = ServerCodecConfigurer.create();

	private final ApplicationContext context;

	private final Supplier<@Nullable RpcRoutes> routes;

	private final FileRoutes files;

	private final Addresses addresses;

	private final Supplier<SecurityContextHolderStrategy> logins;

	private final Supplier<ObservationRegistry> observations;

	private final Supplier<Optional<AuthorizationManager<RequestAuthorizationContext>>> demands;

	/**
	 * Creates the servlet, which a container wants before the gateway exists.
	 * @param routes gives null if there is nothing to serve
	 */
	public BertServlet(ApplicationContext context, Supplier<@Nullable RpcRoutes> routes, FileRoutes files,
			Addresses addresses) {
		this.noCodecs.registerDefaults(false);
		this.context = context;
		this.routes = routes;
		this.files = files;
		this.addresses = addresses;
		this.logins = SingletonSupplier.of(() -> context.getBeanProvider(SecurityContextHolderStrategy.class)
			.getIfUnique(SecurityContextHolder::getContextHolderStrategy));
		this.observations = SingletonSupplier
			.of(() -> context.getBeanProvider(ObservationRegistry.class).getIfUnique(() -> ObservationRegistry.NOOP));
		this.demands = SingletonSupplier
			.of(() -> Optional.ofNullable(Factors.demandedIn(context, RequestAuthorizationContext.class)));
	}

	@Override
	public void service(ServletRequest request, ServletResponse response) throws IOException, ServletException {
		serve((HttpServletRequest) request, (HttpServletResponse) response);
	}

	private void serve(HttpServletRequest servletRequest, HttpServletResponse servletResponse)
			throws IOException, ServletException {
		ServletThread thread = new ServletThread();
		BlockingRequest request = new BlockingRequest(servletRequest, callerOf(servletRequest), thread);
		WebHandler handler = handlerOf(request);
		if (handler == null) {
			servletResponse.sendError(HttpServletResponse.SC_NOT_FOUND);
			return;
		}
		BlockingResponse response = new BlockingResponse(servletResponse, thread);
		Authentication login = loginOf(servletRequest);
		ServerWebExchange exchange = new Exchange(new DefaultServerWebExchange(request, response, (any) -> Mono.empty(),
				this.noCodecs, new AcceptHeaderLocaleContextResolver()), login, this.context);
		if (login != null) {
			ServletSessions.passOn(servletRequest, login, exchange);
		}
		Observation parent = this.observations.get().getCurrentObservation();
		thread.await(Mono.defer(() -> handler.handle(exchange))
			.contextWrite((values) -> (parent != null) ? values.put(TraceOrigin.CONTEXT_KEY, parent) : values));
		response.sendHead();
	}

	private @Nullable WebHandler handlerOf(ServerHttpRequest request) {
		RpcRoutes rpc = this.routes.get();
		if (rpc == null) {
			return null;
		}
		return switch (request.getPath().pathWithinApplication().value()) {
			case "/bert/ws" -> HttpMethod.GET.equals(request.getMethod()) ? rpc.webSocket() : null;
			case "/bert/rpc" -> (exchange) -> new CorsWebFilter(rpc.cors()).filter(exchange, rpc.http()::handle);
			default -> this.files.handlerOf(request);
		};
	}

	private @Nullable InetSocketAddress callerOf(HttpServletRequest request) {
		Arrival arrival = Objects.requireNonNull(ServletContainers.arrivalOf(request));
		InetSocketAddress named = ServletContainers.addressOf(request);
		InetSocketAddress reported = (named != null) ? named : arrival.peer();
		return (reported != null) ? this.addresses.callerOf(reported, arrival.peer(), arrival.headers()) : null;
	}

	/** A servlet chain may also have demands that are about requests alone. */
	private @Nullable Authentication loginOf(HttpServletRequest request) {
		Authentication login = this.logins.get().getContext().getAuthentication();
		if (login == null || !SECURITY) {
			return login;
		}
		AuthorizationManager<RequestAuthorizationContext> demands = this.demands.get().orElse(null);
		return (demands == null || Factors.areMet(demands, login, new RequestAuthorizationContext(request))) ? login
				: null;
	}

	/** Decides whose address a request has. */
	@FunctionalInterface
	public interface Addresses {

		InetSocketAddress callerOf(InetSocketAddress reported, @Nullable InetSocketAddress peer,
				Function<String, List<String>> headers);

	}

	private static final class Exchange extends ServerWebExchangeDecorator {

		private final @Nullable Authentication login;

		private final ApplicationContext context;

		Exchange(ServerWebExchange plain, @Nullable Authentication login, ApplicationContext context) {
			super(plain);
			this.login = login;
			this.context = context;
		}

		@Override
		@SuppressWarnings("unchecked")
		public <T extends Principal> Mono<T> getPrincipal() {
			return (Mono<T>) Mono.justOrEmpty(this.login);
		}

		@Override
		public ApplicationContext getApplicationContext() {
			return this.context;
		}

	}

}
