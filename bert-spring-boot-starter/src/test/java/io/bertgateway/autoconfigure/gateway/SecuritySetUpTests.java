package io.bertgateway.autoconfigure.gateway;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;

import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.security.autoconfigure.SecurityAutoConfiguration;
import org.springframework.boot.security.autoconfigure.web.reactive.ReactiveWebSecurityAutoConfiguration;
import org.springframework.boot.security.autoconfigure.web.servlet.ServletWebSecurityAutoConfiguration;
import org.springframework.boot.security.oauth2.server.resource.autoconfigure.OAuth2ResourceServerAutoConfiguration;
import org.springframework.boot.security.oauth2.server.resource.autoconfigure.reactive.ReactiveOAuth2ResourceServerAutoConfiguration;
import org.springframework.boot.security.oauth2.server.resource.autoconfigure.web.OAuth2ResourceServerWebSecurityAutoConfiguration;
import org.springframework.boot.security.oauth2.server.resource.autoconfigure.web.reactive.ReactiveOAuth2ResourceServerWebSecurityAutoConfiguration;
import org.springframework.boot.test.context.runner.AbstractApplicationContextRunner;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.AuthenticationManagerResolver;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.authentication.event.AbstractAuthenticationEvent;
import org.springframework.security.authentication.password.CompromisedPasswordChecker;
import org.springframework.security.authentication.password.CompromisedPasswordDecision;
import org.springframework.security.authentication.password.ReactiveCompromisedPasswordChecker;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.authorization.EnableMultiFactorAuthentication;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.SecurityWebFiltersOrder;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.authority.FactorGrantedAuthority;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.oauth2.core.DefaultOAuth2AuthenticatedPrincipal;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationConverter;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationProvider;
import org.springframework.security.oauth2.server.resource.authentication.JwtIssuerAuthenticationManagerResolver;
import org.springframework.security.oauth2.server.resource.authentication.JwtIssuerReactiveAuthenticationManagerResolver;
import org.springframework.security.oauth2.server.resource.authentication.JwtReactiveAuthenticationManager;
import org.springframework.security.oauth2.server.resource.introspection.BadOpaqueTokenException;
import org.springframework.security.oauth2.server.resource.introspection.OpaqueTokenIntrospector;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.server.SecurityWebFilterChain;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.module.BertInterceptor;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.spring.security.BertAuthenticator;
import io.bertgateway.spring.security.BertGrant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Which of an application's objects decide a login, and what start-up says of them. */
class SecuritySetUpTests {

	private static final String OK = "ok";

	private static final String REFUSED = "protocol 401";

	private static final String JWT = "spring.security.oauth2.resourceserver.jwt.";

	private static final String UNCHECKED = "Neither the issuer nor the audience";

	@RegisterExtension
	final Warnings warnings = new Warnings();

	private final Issuer issuer = new Issuer();

	@AfterEach
	void stopIssuer() {
		this.issuer.close();
	}

	@ParameterizedTest
	@EnumSource
	void prefersADeclaredDecoderOfEitherStackToSpringBoots(WebApplicationType type) {
		for (Setup setup : List.of(application(type).withBean(JwtDecoder.class, this::strictDecoder),
				application(type).withBean(ReactiveJwtDecoder.class, this::strictReactiveDecoder))) {
			setup.with(this.issuer.keySetProperty()).run(SecuritySetUpTests::assertChecksTheAudience);
		}
		assertThat(this.warnings.text()).doesNotContain(UNCHECKED);
	}

	@ParameterizedTest
	@EnumSource
	void prefersADeclaredIntrospectorToSpringBoots(WebApplicationType type) {
		application(type).with(this.issuer.introspectionProperties())
			.withBean(OpaqueTokenIntrospector.class, () -> (token) -> {
				if (!token.equals("opaque-ours")) {
					throw new BadOpaqueTokenException("For another audience");
				}
				return new DefaultOAuth2AuthenticatedPrincipal(Map.of("sub", "olga"), AuthorityUtils.NO_AUTHORITIES);
			})
			.run((context) -> assertThat(logins(context, "opaque-ours", "opaque-theirs")).containsExactly(OK, REFUSED));
	}

	@Test
	void prefersADeclaredConverterToSpringBoots() {
		application(WebApplicationType.NONE).with(this.issuer.keySetProperty(), JWT + "principal-claim-name=aud")
			.withBean(JwtAuthenticationConverter.class, JwtAuthenticationConverter::new)
			.run((context) -> callAs(context, Issuer.jwt(), "{reply,<<\"ada\">>}"));
	}

	@Test
	void doesNotGoRoundAManagerThatHasTheDecoder() {
		application(WebApplicationType.NONE).with(this.issuer.keySetProperty())
			.withBean(AuthenticationManager.class, this::strictManager)
			.run(SecuritySetUpTests::assertChecksTheAudience);
	}

	@Test
	void doesNotChooseAmongDeclaredDecoders() {
		application(WebApplicationType.NONE).with(this.issuer.keySetProperty())
			.withBean("one", JwtDecoder.class, this::strictDecoder)
			.withBean("two", JwtDecoder.class, this::strictDecoder)
			.run((context) -> assertThat(logins(context, Issuer.jwt())).containsExactly(REFUSED));
		assertThat(this.warnings.text()).contains("none of the JwtDecoder beans [one, two]");
	}

	@Test
	void takesChainsOfOneRecipeAsOneRuleAndPublishesEachLoginOnce() {
		application(WebApplicationType.SERVLET).with(this.issuer.keySetProperty(), JWT + "audiences=bank")
			.withClasses(TwinChains.class, Events.class)
			.withBean(UserDetailsService.class, () -> new InMemoryUserDetailsManager(BankRules.user("uma")))
			.run((context) -> {
				assertThat(logins(context, Issuer.jwt(), "wr0ng")).containsExactly(OK, REFUSED);
				assertThat(answer(context, "{uma,secret}")).isEqualTo(REFUSED);
				List<String> names = context.getBean(Events.class).names;
				await().untilAsserted(() -> assertThat(names).containsExactlyInAnyOrder("ada", "unknown", "uma"));
			});
		assertThat(this.warnings.text()).doesNotContain("bertAuthentication", UNCHECKED);
	}

	@Test
	void takesNoTokenWhileChainsDiffer() {
		Setup differing = application(WebApplicationType.SERVLET).with(this.issuer.keySetProperty())
			.withClasses(TwinChains.class, RolesChain.class);
		differing.run((context) -> assertThat(logins(context, Issuer.jwt(), "s3cret")).containsExactly(REFUSED, OK));
		assertThat(this.warnings.text()).contains("takes no bearer tokens", "and 'roles' check them differently",
				"'bertAuthentication'");
	}

	@Test
	void letsTheNamedChainDecide() {
		application(WebApplicationType.SERVLET).with(this.issuer.keySetProperty())
			.withClasses(TwinChains.class, NamedChain.class)
			.run((context) -> assertThat(logins(context, Issuer.jwt(), Issuer.jwt("suspended", true)))
				.containsExactly(OK, REFUSED));
		assertThat(this.warnings.text()).doesNotContain("bertAuthentication");
	}

	@Test
	void takesNoTokenWhileTheRuleDependsOnTheRequest() {
		AuthenticationManagerResolver<HttpServletRequest> byTenant = (request) -> (request.getHeader("Tenant") != null)
				? strictManager() : null;
		servletChain((http) -> http.oauth2ResourceServer((server) -> server.authenticationManagerResolver(byTenant)))
			.run((context) -> assertThat(logins(context, Issuer.jwt())).containsExactly(REFUSED));
		assertThat(this.warnings.text()).containsOnlyOnce("does not tell its authentication manager");
	}

	@Test
	void letsTheNamedManagerDecide() {
		application(WebApplicationType.SERVLET).with(this.issuer.keySetProperty(), JWT + "audiences=bank")
			.withClasses(TwinChains.class, RolesChain.class, NamedManager.class)
			.run(SecuritySetUpTests::assertChecksTheAudience);
		application(WebApplicationType.NONE).with(this.issuer.keySetProperty())
			.withBean("bertAuthentication", JwtReactiveAuthenticationManager.class,
					() -> new JwtReactiveAuthenticationManager(strictReactiveDecoder()))
			.run(SecuritySetUpTests::assertChecksTheAudience);
		assertThat(this.warnings.text()).doesNotContain("bertAuthentication");
		application(WebApplicationType.NONE).withBean("bertAuthentication", JwtDecoder.class, this::strictDecoder)
			.runner()
			.run((context) -> assertThat(context.getStartupFailure()).hasMessageContaining("is a org.springframework"));
	}

	@Test
	void followsResolversThatNeedNoRequest() {
		AuthenticationManager manager = strictManager();
		AuthenticationManagerResolver<String> issuers = (name) -> name.equals("ours") ? manager : null;
		Checks byIssuer = (
				context) -> assertThat(logins(context, Issuer.jwt("iss", "ours"), Issuer.jwt("iss", "theirs")))
					.containsExactly(OK, REFUSED);
		servletChain((http) -> http.oauth2ResourceServer(
				(server) -> server.authenticationManagerResolver(new JwtIssuerAuthenticationManagerResolver(issuers))))
			.run(byIssuer);
		servletChain(
				(http) -> http.oauth2ResourceServer((server) -> server.authenticationManagerResolver((any) -> manager)))
			.run(SecuritySetUpTests::assertChecksTheAudience);
		JwtReactiveAuthenticationManager reactive = new JwtReactiveAuthenticationManager(strictReactiveDecoder());
		reactiveChain((http) -> http.oauth2ResourceServer(
				(server) -> server.authenticationManagerResolver(new JwtIssuerReactiveAuthenticationManagerResolver(
						(name) -> name.equals("ours") ? Mono.just(reactive) : Mono.empty()))))
			.run(byIssuer);
		reactiveChain(
				(http) -> http.oauth2ResourceServer((server) -> server.bearerTokenConverter((exchange) -> Mono.empty())
					.authenticationManagerResolver((any) -> Mono.just(reactive))))
			.run(SecuritySetUpTests::assertChecksTheAudience);
		assertThat(this.warnings.text()).doesNotContain("bertAuthentication");
	}

	@Test
	void namesTheFiltersThatItDoesNotRun() {
		Filter revocations = (request, response, next) -> next.doFilter(request, response);
		servletChain((http) -> http.oauth2ResourceServer((server) -> server.jwt(Customizer.withDefaults()))
			.addFilterBefore(revocations, AuthorizationFilter.class))
			.run((context) -> assertThat(logins(context, Issuer.jwt())).containsExactly(OK));
		reactiveChain((http) -> http.addFilterAt((exchange, next) -> next.filter(exchange),
				SecurityWebFiltersOrder.AUTHENTICATION))
			.run((context) -> assertThat(logins(context, Issuer.jwt())).containsExactly(OK));
		assertThat(this.warnings.text().lines().filter((line) -> line.contains("do not pass through"))).hasSize(2)
			.allMatch((line) -> line.contains(getClass().getName()));
	}

	@Test
	void asksForEveryFactorThatTheApplicationDoes() {
		Setup passwords = servletChain((http) -> http.formLogin(Customizer.withDefaults()))
			.withBean(UserDetailsService.class, () -> new InMemoryUserDetailsManager(BankRules.user("uma")));
		passwords.run((context) -> assertThat(answer(context, "{uma,secret}")).isEqualTo(OK));
		passwords.withClasses(TwoFactors.class)
			.run((context) -> assertThat(answer(context, "{uma,secret}")).isEqualTo(REFUSED));
	}

	@Test
	void refusesAPasswordThatIsKnownToHaveLeaked() {
		Setup users = application(WebApplicationType.NONE).withBean(UserDetailsService.class,
				() -> new InMemoryUserDetailsManager(BankRules.user("uma")));
		CompromisedPasswordDecision leaked = new CompromisedPasswordDecision(true);
		users.run((context) -> assertThat(answer(context, "{uma,secret}")).isEqualTo(OK));
		for (Setup setup : List.of(users.withBean(CompromisedPasswordChecker.class, () -> (password) -> leaked),
				users.withBean(ReactiveCompromisedPasswordChecker.class, () -> (password) -> Mono.just(leaked)))) {
			setup.run((context) -> assertThat(answer(context, "{uma,secret}")).isEqualTo(REFUSED));
		}
	}

	@ParameterizedTest
	@EnumSource
	void takesAccessTokensOfTheirOwnTypeWithTheManualsBean(WebApplicationType type) {
		application(type).with(this.issuer.keySetProperty(), JWT + "audiences=bank")
			.withClasses(ManualTests.AccessTokens.class)
			.run((context) -> assertThat(logins(context, Issuer.sign("at+jwt", (claims) -> claims.put("aud", "bank")),
					Issuer.sign("at+jwt", (claims) -> claims.put("aud", "shop")), Issuer.jwt()))
				.containsExactly(OK, REFUSED, REFUSED));
	}

	@Test
	void takesEachTokenWithoutASubjectForAPrincipalOfItsOwn() {
		String one = Issuer.sign("JWT", (claims) -> claims.put("email", claims.remove("sub") + "@one.test"));
		String two = Issuer.sign("JWT", (claims) -> claims.put("email", claims.remove("sub") + "@two.test"));
		List<String> callers = new CopyOnWriteArrayList<>();
		application(WebApplicationType.NONE).with(this.issuer.keySetProperty())
			.withBean(BertInterceptor.class, () -> (call, chain) -> {
				if (call.module().equals("Vault")) {
					callers.add(call.identity().name());
				}
				return chain.next(call);
			})
			.run((context) -> {
				for (String token : List.of(one, two, one)) {
					callAs(context, token, "{reply,<<>>}");
				}
			});
		assertThat(callers.get(0)).matches("token-\\p{XDigit}{24}")
			.isNotEqualTo(callers.get(1))
			.isEqualTo(callers.get(2));
		assertThat(this.warnings.text()).containsOnlyOnce(UNCHECKED);
	}

	@Test
	void appliesTheRoleHierarchyToItsOwnTokens() {
		application(WebApplicationType.NONE).with("bert.gateway.tokens[0].authorities=ROLE_ADMIN")
			.withBean(RoleHierarchy.class, () -> RoleHierarchyImpl.fromHierarchy("ROLE_ADMIN > SCOPE_vault"))
			.run((context) -> callAs(context, "s3cret", "{reply,<<\"reports\">>}"));
	}

	@ParameterizedTest
	@EnumSource(names = { "NONE", "SERVLET" })
	void locksNobodyOutForAnOutage(WebApplicationType type) {
		this.issuer.down = true;
		application(type).with(this.issuer.keySetProperty(), "bert.gateway.limits.login-failure-rate=1")
			.withBean(AuthenticationManager.class, () -> (token) -> {
				throw new BadCredentialsException("Not ours");
			})
			.run((context) -> {
				assertThat(logins(context, Issuer.jwt(), Issuer.jwt(), "s3cret")).containsExactly("server 503",
						"server 503", OK);
				this.issuer.down = false;
				assertThat(logins(context, Issuer.jwt(), "wr0ng", "s3cret")).containsExactly(OK, REFUSED,
						"protocol 429");
			});
	}

	@Test
	void countsAGuessOfAShapeThatAnAuthenticatorDoesNotExpect() {
		application(WebApplicationType.NONE).with("bert.gateway.limits.login-failure-rate=1")
			.withBean(BertAuthenticator.class,
					() -> (modules, data, token) -> Optional.of(BertGrant.to(token.asAtom().name())))
			.run((context) -> assertThat(logins(context, "guess", "guess")).containsExactly(REFUSED, "protocol 429"));
	}

	private JwtDecoder strictDecoder() {
		NimbusJwtDecoder decoder = NimbusJwtDecoder.withJwkSetUri(this.issuer.url("/keys")).build();
		decoder.setJwtValidator(BankRules.forTheBank());
		return decoder;
	}

	private ReactiveJwtDecoder strictReactiveDecoder() {
		NimbusReactiveJwtDecoder decoder = NimbusReactiveJwtDecoder.withJwkSetUri(this.issuer.url("/keys")).build();
		decoder.setJwtValidator(BankRules.forTheBank());
		return decoder;
	}

	private AuthenticationManager strictManager() {
		return new ProviderManager(new JwtAuthenticationProvider(strictDecoder()));
	}

	private Setup servletChain(Consumer<HttpSecurity> recipe) {
		return application(WebApplicationType.SERVLET).with(this.issuer.keySetProperty())
			.withBean(Recipe.class, () -> (http) -> recipe.accept((HttpSecurity) http))
			.withClasses(ServletChain.class);
	}

	private Setup reactiveChain(Consumer<ServerHttpSecurity> recipe) {
		return application(WebApplicationType.REACTIVE).with(this.issuer.keySetProperty())
			.withBean(Recipe.class, () -> (http) -> recipe.accept((ServerHttpSecurity) http))
			.withClasses(ReactiveChain.class);
	}

	private static Setup application(WebApplicationType type) {
		AbstractApplicationContextRunner<?, ?, ?> runner = switch (type) {
			case NONE -> new ApplicationContextRunner();
			case SERVLET -> new WebApplicationContextRunner();
			case REACTIVE -> new ReactiveWebApplicationContextRunner();
		};
		return new Setup(runner.withConfiguration(AutoConfigurations.of(BertGatewayAutoConfiguration.class,
				SecurityAutoConfiguration.class, ServletWebSecurityAutoConfiguration.class,
				ReactiveWebSecurityAutoConfiguration.class, OAuth2ResourceServerAutoConfiguration.class,
				ReactiveOAuth2ResourceServerAutoConfiguration.class,
				OAuth2ResourceServerWebSecurityAutoConfiguration.class,
				ReactiveOAuth2ResourceServerWebSecurityAutoConfiguration.class)))
			.withClasses(Vault.class)
			.with("bert.gateway.tcp.port=0", "bert.gateway.tcp.address=127.0.0.1", "bert.gateway.tcp.dialect=erlang",
					"bert.gateway.modules[0].name=Vault", "bert.gateway.modules[0].authorities=SCOPE_vault",
					"bert.gateway.tokens[0].name=reports", "bert.gateway.tokens[0].secret=s3cret");
	}

	private static void assertChecksTheAudience(ApplicationContext context) throws IOException {
		assertThat(logins(context, Issuer.jwt(), Issuer.jwt("aud", "shop"))).containsExactly(OK, REFUSED);
	}

	private static List<String> logins(ApplicationContext context, String... bearers) throws IOException {
		List<String> answers = new ArrayList<>();
		for (String bearer : bearers) {
			answers.add(answer(context, "<<\"" + bearer + "\">>"));
		}
		return answers;
	}

	private static String answer(ApplicationContext context, String token) throws IOException {
		try (RawClient client = RawClient.tcp(context.getBean(BertGatewayServer.class).getPort())) {
			Term answer = client.call("{call,'Auth',auth,[" + token + "]}");
			return answer.asTuple().isTagged("reply", 2) ? OK : RawClient.errorOf(answer);
		}
	}

	private static RawClient logIn(ApplicationContext context, String bearer) throws IOException {
		return RawClient.tcp(context.getBean(BertGatewayServer.class).getPort())
			.send("{call,'Auth',auth,[<<\"" + bearer + "\">>]}")
			.expect("{reply,ok}");
	}

	private static void callAs(ApplicationContext context, String bearer, String reply) throws IOException {
		try (RawClient client = logIn(context, bearer)) {
			client.send("{call,'Vault',blocking,[]}").expect(reply);
		}
	}

	/** Spring Boot's runners, whose types differ by stack, behind one type. */
	private record Setup(AbstractApplicationContextRunner<?, ?, ?> runner) {

		Setup with(String... properties) {
			return new Setup(this.runner.withPropertyValues(properties));
		}

		Setup withClasses(Class<?>... classes) {
			return new Setup(this.runner.withUserConfiguration(classes));
		}

		<T> Setup withBean(Class<T> type, Supplier<T> bean) {
			return withBean(type.getName(), type, bean);
		}

		<T> Setup withBean(String name, Class<T> type, Supplier<T> bean) {
			return new Setup(this.runner.withBean(name, type, bean));
		}

		void run(Checks checks) {
			this.runner.run(checks::check);
		}

	}

	private interface Checks {

		void check(ApplicationContext context) throws Exception;

	}

	interface Recipe {

		void applyTo(Object http);

	}

	static class ServletChain {

		@Bean
		SecurityFilterChain chain(HttpSecurity http, Recipe recipe) {
			recipe.applyTo(http);
			return http.build();
		}

	}

	static class ReactiveChain {

		@Bean
		SecurityWebFilterChain chain(ServerHttpSecurity http, Recipe recipe) {
			recipe.applyTo(http);
			return http.build();
		}

	}

	static class TwinChains {

		@Bean
		SecurityFilterChain api(HttpSecurity http) {
			return http.securityMatcher("/api/**")
				.oauth2ResourceServer((server) -> server.jwt(Customizer.withDefaults()))
				.build();
		}

		@Bean
		SecurityFilterChain admin(HttpSecurity http) {
			return http.securityMatcher("/admin/**")
				.oauth2ResourceServer((server) -> server.jwt(Customizer.withDefaults()))
				.build();
		}

	}

	static class RolesChain {

		@Bean
		SecurityFilterChain roles(HttpSecurity http) {
			return http.securityMatcher("/bank/**")
				.oauth2ResourceServer(
						(server) -> server.jwt((jwt) -> jwt.jwtAuthenticationConverter(BankRules::withRoles)))
				.build();
		}

	}

	static class NamedChain {

		@Bean({ "roles", "bertAuthentication" })
		SecurityFilterChain roles(HttpSecurity http) {
			return new RolesChain().roles(http);
		}

	}

	static class NamedManager {

		@Bean(defaultCandidate = false)
		AuthenticationManager bertAuthentication(JwtDecoder decoder) {
			return new ProviderManager(new JwtAuthenticationProvider(decoder));
		}

	}

	@EnableMultiFactorAuthentication(
			authorities = { FactorGrantedAuthority.PASSWORD_AUTHORITY, FactorGrantedAuthority.OTT_AUTHORITY })
	static class TwoFactors {

	}

	static class Events {

		final List<String> names = new CopyOnWriteArrayList<>();

		@EventListener
		void on(AbstractAuthenticationEvent event) {
			this.names.add(event.getAuthentication().getName());
		}

	}

}
