package io.bertgateway.autoconfigure.gateway;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authentication.event.AbstractAuthenticationEvent;
import org.springframework.security.authentication.event.AuthenticationSuccessEvent;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.core.userdetails.ReactiveUserDetailsService;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.oauth2.core.DefaultOAuth2AuthenticatedPrincipal;
import org.springframework.security.oauth2.core.OAuth2AuthenticatedPrincipal;
import org.springframework.security.oauth2.jwt.JwtClaimsSet;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtEncoderParameters;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusJwtEncoder;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.oauth2.server.resource.introspection.BadOpaqueTokenException;
import org.springframework.security.oauth2.server.resource.introspection.OpaqueTokenIntrospector;
import org.springframework.security.oauth2.server.resource.introspection.ReactiveOpaqueTokenIntrospector;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import reactor.core.publisher.Mono;

import io.bertgateway.core.AtomTerm;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawHttp;
import io.bertgateway.spring.security.BertAuthenticator;
import io.bertgateway.spring.security.BertGrant;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Every way to log in, on each transport. */

class LoginTests {

	private static final String WHO = "{call,'Vault',blocking,[]}";

	private static final SecretKey KEY = new SecretKeySpec(new byte[32], "HmacSHA256");

	private static final String[] PROPERTIES = { "bert.gateway.web.port=0",
			"bert.gateway.limits.max-login-failures=100", "bert.gateway.modules[0].name=Vault",
			"bert.gateway.modules[0].authorities=SCOPE_vault,ROLE_USER", "bert.gateway.tokens[0].name=reports",
			"bert.gateway.tokens[0].secret=s3cret", "bert.gateway.tokens[0].modules=Vault" };

	@RegisterExtension
	final PrintedOutput output = new PrintedOutput();

	static String jwt(String subject, Instant end) {
		return NimbusJwtEncoder.withSecretKey(KEY)
			.build()
			.encode(JwtEncoderParameters
				.from(JwtClaimsSet.builder().subject(subject).claim("scope", "vault").expiresAt(end).build()))
			.getTokenValue();
	}

	static Stream<Arguments> setUps() {
		return Stream.of(Arguments.of(WebApplicationType.NONE, ReactiveSetUp.class),
				Arguments.of(WebApplicationType.SERVLET, BlockingSetUp.class));
	}

	@ParameterizedTest
	@MethodSource("setUps")
	void takesTokensAndPasswordsByCallAndByHeader(WebApplicationType type, Class<?> setUp) throws Exception {
		try (StartedApplication application = new StartedApplication(type, List.of(Vault.class, Events.class, setUp),
				PROPERTIES)) {
			for (Map.Entry<String, String> bearer : Map
				.of("s3cret", "reports", jwt("ada", Instant.now().plusSeconds(600)), "ada", "opaque-token", "olga")
				.entrySet()) {
				assertLogsIn(application, "<<\"" + bearer.getKey() + "\">>", "Bearer " + bearer.getKey(),
						bearer.getValue());
			}
			assertLogsIn(application, "{<<\"uma\">>,\"pass:word\"}", basic("uma:pass:word"), "uma");
			application.tcp()
				.send("{call,'Auth',auth,[{uma,'pass:word'}]}", "{call,'Vault',supplied,[]}")
				.expect("{reply,ok}", "{reply,[<<\"uma\">>,<<\"User\">>,true]}");
			Events events = application.context.getBean(Events.class);
			await().until(() -> events.succeeded.containsAll(List.of("reports", "ada", "olga", "uma")));
			for (String token : List.of("<<\"wr0ng\">>", "{uma,wr0ng}", "{locked,'pass:word'}", "{1,2}", "3", "<<>>",
					"<<\"" + jwt("late", Instant.now().minusSeconds(5)) + "\">>")) {
				application.tcp().send("{call,'Auth',auth,[" + token + "]}").expectError("protocol 401");
			}
			for (String header : List.of("Bearer wr0ng", basic("uma:wr0ng"), basic("uma"), "Basic !", "Digest x",
					"Bearer")) {
				assertThat(RawClient
					.errorOf(RawHttp.call(application.httpPort(), "{call,'Bert',ping,[]}", "Authorization", header)))
					.isEqualTo("protocol 401");
				assertThat(application.webSocket("Authorization: " + header).status).isEqualTo(401);
			}
			await().until(() -> events.failed.containsAll(List.of("uma", "unknown", "locked")));
			assertThat(this.output.text()).doesNotContain("s3cret", "wr0ng", "pass:word");
			assertEndsWithItsToken(application);
		}
	}

	private static void assertEndsWithItsToken(StartedApplication application) throws IOException {
		RawClient client = application.webSocket("Authorization: Bearer " + jwt("ada", Instant.now().plusSeconds(3)))
			.send(WHO);
		client.expect("{reply,<<\"ada\">>}");
		await().until(() -> client.call(WHO).asTuple().isTagged("error", 2));
		assertThat(client.send(WHO).expectError("protocol 401")).contains("expired");
		client.send("{call,'Auth',auth,[<<\"" + jwt("ada", Instant.now().plusSeconds(600)) + "\">>]}", WHO)
			.expect("{reply,ok}", "{reply,<<\"ada\">>}");
	}

	private static void assertLogsIn(StartedApplication application, String token, String header, String name)
			throws Exception {
		String reply = "{reply,<<\"" + name + "\">>}";
		application.tcp().send("{call,'Auth',auth,[" + token + "]}", WHO).expect("{reply,ok}", reply);
		application.webSocket("Authorization: " + header).send(WHO).expect(reply);
		assertThat(RawHttp.call(application.httpPort(), WHO, "Authorization", header)).isEqualTo(erl(reply));
	}

	static String basic(String credentials) {
		return "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(StandardCharsets.UTF_8));
	}

	@Test
	void addsModulesForOnePrincipalAndStartsAfreshForAnother() throws Exception {
		try (StartedApplication application = new StartedApplication(WebApplicationType.NONE,
				List.of(Vault.class, StartUpTests.Calc.class, OwnChecks.class))) {
			RawClient client = application.tcp()
				.send("{call,'Auth',auth,[{ada,'Vault'}]}", "{call,'Auth',auth,[{ada,'Calc'}]}")
				.expect("{reply,ok}", "{reply,ok}");
			client.send("{call,'Calc',sum,[1,2]}", "{call,'Vault',data,[]}")
				.expect("{reply,3}",
						"{reply,[<<\"[Vault] after [] after null\">>,<<\"[Vault] after [] after null\">>]}");
			client.send("{call,'Auth',auth,[{bob,'Calc'}]}", "{call,'Vault',data,[]}")
				.expect("{reply,ok}")
				.expectError("protocol 403");
			client.send("{call,'Auth',auth,[{<<\"managed\">>,<<\"any\">>}]}", WHO)
				.expect("{reply,ok}", "{reply,<<\"managed\">>}");
		}
	}

	private static UserDetails[] users() {
		String hash = "{bcrypt}" + new BCryptPasswordEncoder(4).encode("pass:word");
		return new UserDetails[] { User.withUsername("uma").password(hash).roles("USER").build(),
				User.withUsername("locked").password(hash).roles("USER").accountLocked(true).build() };
	}

	private static OAuth2AuthenticatedPrincipal introspect(String token) {
		if (!token.equals("opaque-token")) {
			throw new BadOpaqueTokenException("Not active");
		}
		return new DefaultOAuth2AuthenticatedPrincipal("olga", Map.of("sub", "olga"),
				AuthorityUtils.createAuthorityList("SCOPE_vault"));
	}

	static class ReactiveSetUp {

		@Bean
		ReactiveJwtDecoder decoder() {
			return NimbusReactiveJwtDecoder.withSecretKey(KEY).build();
		}

		@Bean
		ReactiveOpaqueTokenIntrospector introspector() {
			return (token) -> Mono.fromSupplier(() -> introspect(token));
		}

		@Bean
		ReactiveUserDetailsService userStore() {
			return new MapReactiveUserDetailsService(users());
		}

	}

	static class BlockingSetUp {

		@Bean
		JwtDecoder decoder() {
			return NimbusJwtDecoder.withSecretKey(KEY).build();
		}

		@Bean
		OpaqueTokenIntrospector introspector() {
			return LoginTests::introspect;
		}

		@Bean
		UserDetailsService userStore() {
			return new InMemoryUserDetailsManager(users());
		}

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return http.httpBasic(org.springframework.security.config.Customizer.withDefaults()).build();
		}

	}

	static class OwnChecks {

		@Bean
		BertAuthenticator authenticator() {
			return (modules, authData,
					token) -> (token.asTuple().get(0) instanceof AtomTerm name) ? Optional.of(BertGrant.to(name.name())
						.modules(token.asTuple().get(1).asAtom().name())
						.authData(modules + " after " + authData)) : Optional.empty();
		}

		@Bean
		ReactiveAuthenticationManager manager() {
			return (request) -> Mono.just(UsernamePasswordAuthenticationToken.authenticated(request.getName(), null,
					AuthorityUtils.createAuthorityList("MODULE_Vault")));
		}

	}

	static class Events {

		final Set<String> succeeded = ConcurrentHashMap.newKeySet();

		final Set<String> failed = ConcurrentHashMap.newKeySet();

		@org.springframework.context.event.EventListener
		void on(AbstractAuthenticationEvent event) {
			((event instanceof AuthenticationSuccessEvent) ? this.succeeded : this.failed)
				.add(event.getAuthentication().getName());
		}

	}

}
