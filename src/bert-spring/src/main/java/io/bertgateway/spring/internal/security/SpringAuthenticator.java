package io.bertgateway.spring.internal.security;

import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AuthenticationEventPublisher;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.DefaultAuthenticationEventPublisher;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.util.function.SingletonSupplier;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.Term;
import io.bertgateway.core.TermMismatchException;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.rpc.module.Authenticator;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.spring.security.BertAuthenticator;
import io.bertgateway.spring.security.BertGrant;

/** Tries the configured tokens, then the authenticator beans, then Spring Security. */
public final class SpringAuthenticator implements Authenticator {

	private static final System.Logger logger = System.getLogger(SpringAuthenticator.class.getName());

	private final Tokens tokens;

	private final Map<String, BertGrant> certificates;

	private final List<BertAuthenticator> authenticators;

	private final Supplier<SecuritySetup> security;

	private final @Nullable RoleHierarchy hierarchy;

	private final AuthenticationEventPublisher events;

	/** Takes the grants of client certificates by their common names. */
	public SpringAuthenticator(ApplicationContext context, Tokens tokens, Map<String, BertGrant> certificates) {
		this.tokens = tokens;
		this.certificates = certificates;
		this.authenticators = context.getBeanProvider(BertAuthenticator.class).orderedStream().toList();
		// Filter chains may depend on beans that depend on the gateway, so they are read
		// last.
		this.security = SingletonSupplier.of(() -> new SecuritySetup(context));
		this.hierarchy = context.getBeanProvider(RoleHierarchy.class).getIfUnique();
		this.events = context.getBeanProvider(AuthenticationEventPublisher.class)
			.getIfUnique(() -> new DefaultAuthenticationEventPublisher(context));
		if (context instanceof ConfigurableApplicationContext configurable) {
			configurable.addApplicationListener((event) -> {
				if (event instanceof ContextRefreshedEvent refreshed
						&& context.equals(refreshed.getApplicationContext())) {
					report(context);
				}
			});
		}
	}

	private void report(ApplicationContext context) {
		// Every gateway has the built-in module, and with no other it opens no port.
		if (context.getBeanProvider(Gateway.class).stream().anyMatch((gateway) -> gateway.modules().size() > 1)) {
			this.security.get().warnings().forEach((warning) -> logger.log(System.Logger.Level.WARNING, warning));
		}
	}

	private Mono<SecuritySetup> security() {
		return Mono.fromSupplier(this.security).subscribeOn(Schedulers.boundedElastic());
	}

	@Override
	public Mono<Identity> login(Term token, Identity current, @Nullable InetSocketAddress address) {
		Mono<BertGrant> grant = Mono.justOrEmpty(this.tokens.find(token));
		for (BertAuthenticator authenticator : this.authenticators) {
			grant = grant.switchIfEmpty(Mono
				.defer(() -> Mono.justOrEmpty(authenticator.authenticate(current.modules(), current.authData(), token)))
				.subscribeOn(Schedulers.boundedElastic())
				// A token of the wrong shape is a wrong guess, and must count as one.
				.onErrorComplete(TermMismatchException.class));
		}
		return grant.map((granted) -> granted.applyTo(current))
			.switchIfEmpty(security().flatMap((setup) -> setup.authenticate(token, address)).map(Identities::of))
			.map((identity) -> Identities.withImplied(identity, this.hierarchy))
			.filter((identity) -> !identity.isAnonymous() && !identity.isExpired())
			.switchIfEmpty(Mono.error(() -> new BadCredentialsException("The token was refused")))
			.doOnNext((identity) -> publish(
					() -> this.events.publishAuthenticationSuccess(Identities.authenticationOf(identity))))
			.doOnError(AuthenticationException.class,
					(refusal) -> publish(
							() -> this.events.publishAuthenticationFailure(refusal, attempt(token, address))))
			.onErrorComplete(Verifier::isRefusal);
	}

	/** Listeners may block. */
	private static void publish(Runnable event) {
		Schedulers.boundedElastic().schedule(event);
	}

	/** Describes a failed login without its secret, since listeners commonly log it. */
	private static Authentication attempt(Term token, @Nullable InetSocketAddress address) {
		String user = (token instanceof TupleTerm pair && pair.size() == 2) ? Tokens.textOf(pair.get(0)) : null;
		UsernamePasswordAuthenticationToken attempt = UsernamePasswordAuthenticationToken
			.unauthenticated((user != null) ? user.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?") : "unknown", null);
		attempt.setDetails(address);
		return attempt;
	}

	@Override
	public Mono<Identity> identify(X509Certificate certificate) {
		String name = commonName(certificate);
		BertGrant grant = this.certificates.get(name);
		Mono<Identity> owner = (grant != null) ? Mono.just(grant.applyTo(Identity.ANONYMOUS))
				: security().flatMap((setup) -> setup.findUser(name))
					.map(Identities::of)
					.defaultIfEmpty(BertGrant.to(name).applyTo(Identity.ANONYMOUS))
					.onErrorComplete(Verifier::isRefusal);
		return owner.map((identity) -> Identities.withImplied(identity, this.hierarchy)
			.withExpiresAt(certificate.getNotAfter().toInstant()));
	}

	private static String commonName(X509Certificate certificate) {
		String subject = certificate.getSubjectX500Principal().getName();
		try {
			return new javax.naming.ldap.LdapName(subject).getRdns()
				.stream()
				.filter((part) -> part.getType().equalsIgnoreCase("CN"))
				.map((part) -> part.getValue().toString())
				.reduce((outer, inner) -> inner)
				.orElse(subject);
		}
		catch (javax.naming.InvalidNameException ex) {
			return subject;
		}
	}

}
