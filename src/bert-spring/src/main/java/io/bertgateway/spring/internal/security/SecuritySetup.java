package io.bertgateway.spring.internal.security;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.authentication.AccountStatusUserDetailsChecker;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.authentication.InsufficientAuthenticationException;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.authentication.UserDetailsRepositoryReactiveAuthenticationManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authentication.password.CompromisedPasswordChecker;
import org.springframework.security.authentication.password.ReactiveCompromisedPasswordChecker;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.FactorGrantedAuthority;
import org.springframework.security.core.userdetails.ReactiveUserDetailsService;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.core.userdetails.UsernameNotFoundException;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.util.StringUtils;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

import io.bertgateway.core.Term;
import io.bertgateway.core.TupleTerm;
import io.bertgateway.spring.BertConfigurationException;

/**
 * The ways to log in that the application's Spring Security offers: those of its filter
 * chains, and where these have none, those of its beans.
 */
final class SecuritySetup {

	static final boolean RESOURCE_SERVER = Internals
		.isPresent("org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthenticationToken");

	private static final boolean JWT = RESOURCE_SERVER
			&& Internals.isPresent("org.springframework.security.oauth2.jwt.JwtDecoder");

	private static final boolean WEB = Internals
		.isPresent("org.springframework.security.web.server.SecurityWebFilterChain");

	private static final boolean SERVLET = WEB && Internals.isPresent("jakarta.servlet.Filter");

	/** The bean that alone decides, if there is one. */
	private static final String DECIDER = "bertAuthentication";

	private static final String REMEDY = ". To settle it, give the name '" + DECIDER
			+ "' to the filter chain, AuthenticationManager or ReactiveAuthenticationManager bean that is to decide";

	private final ApplicationContext context;

	private final Set<String> warnings = new LinkedHashSet<>();

	private final SecurityBeans beans;

	private final @Nullable ReactiveUserDetailsService users;

	private final boolean hasServletChains;

	private final List<Verifier> forBearers;

	private final List<Verifier> forPasswords;

	private final @Nullable AuthorizationManager<Object> factors;

	SecuritySetup(ApplicationContext context) {
		this.context = context;
		this.beans = new SecurityBeans(context, this.warnings::add);
		this.users = findUsers();
		this.factors = Factors.demandedIn(context, Object.class);
		List<Chain> chains = new ArrayList<>(SERVLET ? ServletChains.of(context) : List.of());
		this.hasServletChains = !chains.isEmpty();
		chains.addAll(WEB ? ReactiveChains.of(context) : List.of());
		this.forBearers = RESOURCE_SERVER ? verifiers(Credential.BEARER, chains) : List.of();
		this.forPasswords = verifiers(Credential.PASSWORD, chains);
		if (JWT && this.forBearers.stream().anyMatch(Jwts::takesAnySignedToken)) {
			this.warnings.add("Neither the issuer nor the audience of a JWT is checked, so a token that its key signed "
					+ "for another service logs in here too. Set spring.security.oauth2.resourceserver.jwt.issuer-uri "
					+ "and .audiences, or give your decoder such validators");
		}
	}

	/** Returns what the application should be told at start-up. */
	Set<String> warnings() {
		return this.warnings;
	}

	private List<Verifier> verifiers(Credential credential, List<Chain> chains) {
		if (!this.context.containsBean(DECIDER)) {
			List<Verifier> verifiers = ofChains(credential, chains);
			chains.stream()
				.filter((chain) -> !chain.ownFilters().isEmpty() && !verifiers.isEmpty())
				.forEach((chain) -> this.warnings.add("The gateway's logins do not pass through " + chain.ownFilters()
						+ " of the filter chain '" + chain.name() + "', and miss any check made there" + REMEDY));
			return verifiers;
		}
		Object decider = this.context.getBean(DECIDER);
		if (decider instanceof ReactiveAuthenticationManager manager) {
			return Verifier.withinReactive(manager, credential);
		}
		if (decider instanceof AuthenticationManager manager) {
			return Verifier.within(manager, credential);
		}
		Chain named = chains.stream()
			.filter((chain) -> decider.equals(this.context.getBean(chain.name())))
			.findFirst()
			.orElseThrow(() -> new BertConfigurationException(
					"The bean '" + DECIDER + "' is a " + decider.getClass().getName(),
					"Make it a security filter chain, an AuthenticationManager or a ReactiveAuthenticationManager"));
		return agreed(credential, loginsOf(credential, List.of(named)));
	}

	private List<Verifier> ofChains(Credential credential, List<Chain> chains) {
		List<Chain.Login> logins = loginsOf(credential, chains);
		if (!logins.isEmpty()) {
			return agreed(credential, logins).stream().map(this::withDeclaredChecks).toList();
		}
		// A resource server keeps its users for other ends than a login by password.
		return (credential == Credential.PASSWORD && !loginsOf(Credential.BEARER, chains).isEmpty()) ? List.of()
				: ofBeans(credential);
	}

	private static List<Chain.Login> loginsOf(Credential credential, List<Chain> chains) {
		return chains.stream()
			.flatMap((chain) -> chain.logins().stream())
			.filter((login) -> login.credential() == credential)
			.toList();
	}

	/** Returns the rule that all the filters share. Without one, nobody is let in. */
	private List<Verifier> agreed(Credential credential, List<Chain.Login> logins) {
		String refusal = "The gateway takes no " + credential + " through Spring Security, since ";
		for (Chain.Login login : logins) {
			if (login.verifiers() == null) {
				this.warnings.add(refusal + "the filter chain '" + login.chain()
						+ "' does not tell its authentication manager without an HTTP request" + REMEDY);
				return List.of();
			}
			if (!login.isLike(logins.get(0))) {
				this.warnings.add(refusal + "the filter chains '" + logins.get(0).chain() + "' and '" + login.chain()
						+ "' check them differently" + REMEDY);
				return List.of();
			}
		}
		return logins.isEmpty() ? List.of() : Objects.requireNonNull(logins.get(0).verifiers());
	}

	/** A chain is blind to a decoder or an introspector of the other stack's type. */
	private Verifier withDeclaredChecks(Verifier verifier) {
		Verifier declared = (JWT && Jwts.passesOverDecoder(verifier, this.beans)) ? Jwts.decoding(this.beans, List.of())
				: (RESOURCE_SERVER && BearerTokens.passesOverIntrospector(verifier, this.beans))
						? BearerTokens.introspecting(this.beans, List.of()) : null;
		if (declared == null) {
			return verifier;
		}
		this.warnings.add("The filter chain checks bearer tokens by Spring Boot's properties, since the application's "
				+ "own decoder or introspector is of the other web stack. The gateway's logins must pass both"
				+ REMEDY);
		return new Verifier(declared.source(),
				(token) -> declared.manager()
					.authenticate(token)
					.publishOn(Schedulers.boundedElastic())
					.flatMap((accepted) -> verifier.manager().authenticate(token)));
	}

	// An application's own manager may add checks, which its bare parts would get round.
	private List<Verifier> ofBeans(Credential credential) {
		List<List<Verifier>> managers = Stream
			.concat(this.context.getBeanProvider(ReactiveAuthenticationManager.class)
				.orderedStream()
				.map((manager) -> Verifier.withinReactive(manager, credential)),
					this.context.getBeanProvider(AuthenticationManager.class)
						.orderedStream()
						.map((manager) -> Verifier.within(manager, credential)))
			.toList();
		List<AuthenticationProvider> providers = managers.isEmpty()
				? this.context.getBeanProvider(AuthenticationProvider.class).orderedStream().toList() : List.of();
		List<Verifier> own = Stream
			.concat(managers.stream().flatMap(List::stream),
					providers.stream().filter(credential::isTakenBy).map(Verifier::of))
			.toList();
		if (credential == Credential.BEARER) {
			return Stream
				.concat(Stream.of(JWT ? Jwts.decoding(this.beans, own) : null,
						BearerTokens.introspecting(this.beans, own)), own.stream())
				.filter(Objects::nonNull)
				.toList();
		}
		if (!managers.isEmpty() || !providers.isEmpty() || this.users == null) {
			return own;
		}
		UserDetailsRepositoryReactiveAuthenticationManager manager = new UserDetailsRepositoryReactiveAuthenticationManager(
				this.users);
		this.context.getBeanProvider(PasswordEncoder.class).ifUnique(manager::setPasswordEncoder);
		Object checker = this.beans.choose(CompromisedPasswordChecker.class, ReactiveCompromisedPasswordChecker.class);
		if (checker instanceof ReactiveCompromisedPasswordChecker reactive) {
			manager.setCompromisedPasswordChecker(reactive);
		}
		else if (checker instanceof CompromisedPasswordChecker blocking) {
			manager.setCompromisedPasswordChecker((password) -> Mono.fromSupplier(() -> blocking.check(password))
				.subscribeOn(Schedulers.boundedElastic()));
		}
		return Verifier.withinReactive(manager, credential);
	}

	private @Nullable ReactiveUserDetailsService findUsers() {
		Object store = this.beans.choose(UserDetailsService.class, ReactiveUserDetailsService.class);
		if (store instanceof UserDetailsService blocking) {
			return (name) -> Mono.fromSupplier(() -> blocking.loadUserByUsername(name))
				.subscribeOn(Schedulers.boundedElastic())
				.onErrorComplete(UsernameNotFoundException.class);
		}
		return (ReactiveUserDetailsService) store;
	}

	/**
	 * Returns the authentication, nothing if no manager takes such a token, or the
	 * refusal.
	 */
	Mono<Authentication> authenticate(Term token, @Nullable InetSocketAddress address) {
		if (token instanceof TupleTerm pair && pair.size() == 2) {
			String user = Tokens.textOf(pair.get(0));
			String password = Tokens.textOf(pair.get(1));
			return (user == null || password == null) ? Mono.empty() : ask(this.forPasswords,
					() -> UsernamePasswordAuthenticationToken.unauthenticated(user, password), address);
		}
		String bearer = Tokens.textOf(token);
		return (RESOURCE_SERVER && StringUtils.hasText(bearer))
				? ask(this.forBearers, () -> BearerTokens.request(bearer), address)
					.doOnNext(BearerTokens::refuseIfBound)
				: Mono.empty();
	}

	private Mono<Authentication> ask(List<Verifier> verifiers, Supplier<AbstractAuthenticationToken> requests,
			@Nullable InetSocketAddress address) {
		return withEveryFactor(Verifier.firstOf(verifiers, () -> {
			AbstractAuthenticationToken request = requests.get();
			request.setDetails((this.hasServletChains && address != null) ? ServletChains.detailsOf(address) : null);
			return request;
		}));
	}

	private Mono<Authentication> withEveryFactor(Mono<Authentication> result) {
		AuthorizationManager<Object> factors = this.factors;
		return (factors == null) ? result : result.publishOn(Schedulers.boundedElastic()).doOnNext((login) -> {
			if (!Factors.areMet(factors, login, login)) {
				throw new InsufficientAuthenticationException("The application asks for another factor");
			}
		});
	}

	/**
	 * Returns the user of a certificate's name, if there is a user store and it has one.
	 */
	Mono<Authentication> findUser(String name) {
		ReactiveUserDetailsService users = this.users;
		return (users == null) ? Mono.empty()
				: withEveryFactor(Mono.defer(() -> users.findByUsername(name))
					.subscribeOn(Schedulers.boundedElastic())
					.doOnNext(new AccountStatusUserDetailsChecker()::check)
					.map(SecuritySetup::byCertificate));
	}

	private static Authentication byCertificate(UserDetails user) {
		List<GrantedAuthority> authorities = new ArrayList<>(user.getAuthorities());
		if (Factors.KNOWN) {
			authorities.add(FactorGrantedAuthority.fromAuthority(FactorGrantedAuthority.X509_AUTHORITY));
		}
		return UsernamePasswordAuthenticationToken.authenticated(user, null, authorities);
	}

}
