package io.bertgateway.autoconfigure.gateway;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

import jakarta.servlet.http.HttpSession;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.session.SessionRegistry;
import org.springframework.security.core.session.SessionRegistryImpl;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.session.MapSessionRepository;
import org.springframework.session.ReactiveMapSessionRepository;
import org.springframework.session.config.annotation.web.server.EnableSpringWebSession;
import org.springframework.session.web.http.SessionRepositoryFilter;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.rpc.testing.RawHttp;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** A socket's identity ends with the session that gave it. */
class SessionTests {

	private static final String WHO = "{call,'Vault',blocking,[]}";

	private static final String UMA = "{reply,<<\"uma\">>}";

	@ParameterizedTest
	@ValueSource(strings = { "tomcat", "jetty" })
	void endsWithAContainersSession(String server) throws Exception {
		try (StartedApplication application = new StartedApplication(WebApplicationType.SERVLET,
				List.of(Vault.class, ServletRoutesTests.Chain.class, Sessions.class), "bert.gateway.web.enabled=true",
				"test.server=" + server)) {
			assertALogoutEndsOnlyItsOwn(application);

			String cookie = logIn(application);
			RawClient client = connect(application, cookie);
			post(application, "/brief", "", "Cookie", cookie);
			awaitEnd(client);

			cookie = logIn(application);
			client = connect(application, cookie);
			String id = cookie.replaceAll(".*=|\\..*", "");
			SessionRegistry registry = application.context.getBean(SessionRegistry.class);
			registry.registerNewSession(id, "uma");
			registry.getSessionInformation(id).expireNow();
			awaitEnd(client);
		}
	}

	@ParameterizedTest
	@ValueSource(classes = { ReactiveChain.class, ReactiveStore.class, Store.class })
	void endsAtALogout(Class<?> setUp) throws Exception {
		boolean servlet = setUp == Store.class;
		try (StartedApplication application = new StartedApplication(
				servlet ? WebApplicationType.SERVLET : WebApplicationType.REACTIVE, List.of(Vault.class, setUp),
				"bert.gateway.web.enabled=true")) {
			assertALogoutEndsOnlyItsOwn(application);
		}
	}

	private static void assertALogoutEndsOnlyItsOwn(StartedApplication application) throws Exception {
		String cookie = logIn(application);
		assertThat(RawHttp.call(application.httpPort(), WHO, "Cookie", cookie)).isEqualTo(erl(UMA));
		RawClient elsewhere = connect(application, logIn(application));
		RawClient client = connect(application, cookie);
		post(application, "/logout", "", "Cookie", cookie);
		awaitEnd(client);
		client.send("{call,'Bert',ping,[]}").expect("{reply,pong}");
		elsewhere.send(WHO).expect(UMA);
	}

	private static RawClient connect(StartedApplication application, String cookie) throws IOException {
		return application.webSocket("Cookie: " + cookie).send(WHO).expect(UMA);
	}

	/** Waits for less than it takes a store to be asked anyway. */
	private static void awaitEnd(RawClient client) throws IOException {
		await().atMost(Duration.ofSeconds(15)).until(() -> !client.call(WHO).equals(erl(UMA)));
		client.send(WHO).expectError("protocol 401");
	}

	/** Returns the cookie of a new session. */
	static String logIn(StartedApplication application) throws Exception {
		String cookie = post(application, "/login", "username=uma&password=secret").headers()
			.firstValue("Set-Cookie")
			.orElseThrow();
		return cookie.substring(0, cookie.indexOf(';'));
	}

	private static HttpResponse<byte[]> post(StartedApplication application, String path, String form,
			String... headers) throws Exception {
		return RawHttp.send(application.httpPort(), path,
				HttpRequest.newBuilder()
					.POST(HttpRequest.BodyPublishers.ofString(form))
					.header("Content-Type", "application/x-www-form-urlencoded"),
				headers);
	}

	static UserDetails uma() {
		return User.withUsername("uma").password("{noop}secret").authorities("MODULE_Vault").build();
	}

	@RestController
	static class Sessions {

		@PostMapping("/brief")
		void brief(HttpSession session) {
			session.setMaxInactiveInterval(1);
		}

		@Bean
		SessionRegistry registry() {
			return new SessionRegistryImpl();
		}

	}

	@Import(ServletRoutesTests.Chain.class)
	static class Store {

		@Bean
		SessionRepositoryFilter<?> sessions() {
			return new SessionRepositoryFilter<>(new MapSessionRepository(new ConcurrentHashMap<>()));
		}

	}

	static class ReactiveChain {

		@Bean
		SecurityWebFilterChain chain(ServerHttpSecurity http) {
			return http.csrf(ServerHttpSecurity.CsrfSpec::disable)
				.formLogin((form) -> form.loginPage("/login"))
				.authorizeExchange((all) -> all.anyExchange().authenticated())
				.build();
		}

		@Bean
		MapReactiveUserDetailsService users() {
			return new MapReactiveUserDetailsService(uma());
		}

	}

	@EnableSpringWebSession
	@Import(ReactiveChain.class)
	static class ReactiveStore {

		@Bean
		ReactiveMapSessionRepository sessions() {
			ReactiveMapSessionRepository sessions = new ReactiveMapSessionRepository(new ConcurrentHashMap<>());
			// Spring Session would read random bytes on an event loop.
			AtomicLong count = new AtomicLong();
			sessions.setSessionIdGenerator(() -> "session-" + count.incrementAndGet());
			return sessions;
		}

	}

}
