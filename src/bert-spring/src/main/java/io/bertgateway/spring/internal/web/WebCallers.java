package io.bertgateway.spring.internal.web;

import java.nio.charset.StandardCharsets;
import java.security.cert.X509Certificate;
import java.util.Base64;

import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.SslInfo;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.core.Authentication;
import org.springframework.util.StringUtils;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.BertProtocolException;
import io.bertgateway.rpc.internal.transport.HttpAnswer;
import io.bertgateway.rpc.internal.transport.WebTransports;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.spring.codec.BertMediaTypes;
import io.bertgateway.spring.internal.security.Factors;
import io.bertgateway.spring.internal.security.Identities;

/**
 * Finds out who sent an HTTP request or a handshake, and answers those who are refused.
 */
final class WebCallers {

	private final WebTransports transports;

	private final Origins origins;

	private volatile Rules rules = Rules.NONE;

	WebCallers(WebTransports transports, Origins origins) {
		this.transports = transports;
		this.origins = origins;
	}

	Origins origins() {
		return this.origins;
	}

	/**
	 * Returns the identity that the application's filters found, else that of the header
	 * or the certificate.
	 */
	Mono<Identity> identify(ServerWebExchange exchange) {
		if (!this.origins.allows(exchange.getRequest())) {
			return Mono.error(new BertProtocolException(403,
					"The page's origin is not in bert.gateway.websocket.allowed-origins"));
		}
		String header = exchange.getRequest().getHeaders().getFirst(HttpHeaders.AUTHORIZATION);
		if (!this.origins.mayUseCookies(exchange.getRequest())
				&& !StringUtils.startsWithIgnoreCase(header, "Bearer ")) {
			return Mono.just(Identity.ANONYMOUS);
		}
		return exchange.getPrincipal()
			.ofType(Authentication.class)
			.filterWhen((authentication) -> rulesOf(exchange).hasEveryFactor(authentication))
			.map((authentication) -> Identities.withImplied(Identities.of(authentication),
					rulesOf(exchange).hierarchy()))
			.filter((identity) -> !identity.isAnonymous())
			.switchIfEmpty(Mono.defer(() -> (header != null)
					? this.transports.login(tokenOf(header), exchange.getRequest().getRemoteAddress())
					: ownerOfCertificate(exchange)));
	}

	/** The endpoints are made without a context, so the first login brings it. */
	private Rules rulesOf(ServerWebExchange exchange) {
		ApplicationContext context = exchange.getApplicationContext();
		if (context == null) {
			return Rules.NONE;
		}
		Rules rules = this.rules;
		if (!context.equals(rules.context())) {
			rules = new Rules(context, Factors.demandedIn(context, Object.class),
					context.getBeanProvider(RoleHierarchy.class).getIfUnique());
			this.rules = rules;
		}
		return rules;
	}

	private Mono<Identity> ownerOfCertificate(ServerWebExchange exchange) {
		SslInfo tls = exchange.getRequest().getSslInfo();
		X509Certificate[] chain = (tls != null) ? tls.getPeerCertificates() : null;
		return (chain != null && chain.length > 0) ? this.transports.identify(chain[0]) : Mono.just(Identity.ANONYMOUS);
	}

	private static Term tokenOf(String header) {
		String[] parts = header.strip().split(" +", 2);
		if (parts.length == 2 && parts[0].equalsIgnoreCase("Bearer")) {
			return Term.binary(parts[1]);
		}
		String[] login = (parts.length == 2 && parts[0].equalsIgnoreCase("Basic"))
				? decodeBase64(parts[1]).split(":", 2) : parts;
		if (login == parts || login.length != 2) {
			throw new BertProtocolException(401,
					"The Authorization header must be Bearer with a token, or Basic with a user and a password");
		}
		return Term.tuple(Term.binary(login[0]), Term.binary(login[1]));
	}

	private static String decodeBase64(String text) {
		try {
			return new String(Base64.getDecoder().decode(text), StandardCharsets.UTF_8);
		}
		catch (IllegalArgumentException ex) {
			return "";
		}
	}

	static Mono<Void> refuse(ServerWebExchange exchange, BertError error, MediaType type) {
		return respond(exchange, HttpAnswer.of(error, dialectOf(type)), type);
	}

	static Dialect dialectOf(MediaType type) {
		return BertMediaTypes.dialectOf(type, Dialect.BERT).orElse(Dialect.BERT);
	}

	static Mono<Void> respond(ServerWebExchange exchange, HttpAnswer answer, MediaType type) {
		ServerHttpResponse response = exchange.getResponse();
		response.setRawStatusCode(answer.status());
		response.getHeaders().setContentType(type);
		response.getHeaders().setContentLength(answer.body().remaining());
		response.getHeaders().set("X-Content-Type-Options", "nosniff");
		if (answer.status() == HttpStatus.UNAUTHORIZED.value()) {
			response.getHeaders().set(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
		}
		return response.writeWith(Mono.fromSupplier(() -> response.bufferFactory().wrap(answer.body().duplicate())));
	}

	/** What an application adds to the logins that its filters find. */
	private record Rules(@Nullable ApplicationContext context, @Nullable AuthorizationManager<Object> demands,
			@Nullable RoleHierarchy hierarchy) {

		static final Rules NONE = new Rules(null, null, null);

		Mono<Boolean> hasEveryFactor(Authentication login) {
			AuthorizationManager<Object> demands = this.demands;
			return (demands == null) ? Mono.just(true) : Mono.fromSupplier(() -> Factors.areMet(demands, login, login))
				.subscribeOn(Schedulers.boundedElastic());
		}

	}

}
