package io.bertgateway.autoconfigure.gateway;

import java.io.OutputStream;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.List;

import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.authorization.EnableMultiFactorAuthentication;
import org.springframework.security.core.authority.FactorGrantedAuthority;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.testing.Keytool;

import static io.bertgateway.testing.Erlang.erl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

/** TLS and client certificates from SSL bundles. */
class TlsTests {

	private static final String PASSWORD = "changeit";

	@TempDir
	static Path folder;

	@BeforeAll
	static void makeKeys() {
		for (String name : List.of("server", "renewed", "billing", "stranger", "visitor")) {
			Keytool.generate(folder.resolve(name + ".p12"), PASSWORD, "-keyalg", "EC", "-alias", "key", "-dname",
					"CN=" + name + ",O=Shop");
		}
	}

	@Test
	void knowsClientsByTheirCertificatesAndReloadsItsOwn() throws Exception {
		try (OutputStream out = Files.newOutputStream(folder.resolve("trust.p12"))) {
			trusting("billing", "visitor").store(out, PASSWORD.toCharArray());
		}
		Path live = Files.copy(folder.resolve("server.p12"), folder.resolve("live.p12"));
		String bundle = "spring.ssl.bundle.jks.own.";
		try (StartedApplication application = new StartedApplication(WebApplicationType.NONE, List.of(Vault.class),
				bundle + "keystore.location=" + live.toUri(), bundle + "keystore.password=" + PASSWORD,
				bundle + "truststore.location=" + folder.resolve("trust.p12").toUri(),
				bundle + "truststore.password=" + PASSWORD, bundle + "reload-on-update=true",
				"spring.ssl.bundle.watch.file.quiet-period=100ms", "bert.gateway.tcp.ssl.bundle=own",
				"bert.gateway.tcp.ssl.client-auth=want", "bert.gateway.certificates[0].name=billing",
				"bert.gateway.certificates[0].modules=Vault", "bert.gateway.web.port=0",
				"bert.gateway.web.ssl.bundle=own", "bert.gateway.web.ssl.client-auth=want",
				"bert.gateway.listeners[0].port=0", "bert.gateway.listeners[0].address=127.0.0.1",
				"bert.gateway.listeners[0].ssl.bundle=own", "bert.gateway.listeners[0].ssl.client-auth=need",
				"bert.gateway.listeners[0].open-modules=Vault")) {
			int port = application.server().getPort();
			int strict = application.server().getListeners().get(1).port();
			String who = "{call,'Vault',blocking,[]}";
			application.keep(connect(port, "billing")).send(who).expect("{reply,<<\"billing\">>}");
			application.keep(connect(port, "visitor")).send(who).expectError("protocol 403");
			application.keep(connect(port, null)).send(who).expectError("protocol 401");
			application.keep(connect(strict, "visitor")).send(who).expect("{reply,<<\"visitor\">>}");
			assertThatIOException().isThrownBy(() -> application.keep(connect(strict, "stranger")).call(who));
			assertThat(application.tcp().send(who).in.readAllBytes()).asString(StandardCharsets.ISO_8859_1)
				.doesNotContain("error");
			RawClient halfClosed = application.keep(connect(port, "billing")).send("{call,'Vault',reactive,[]}");
			halfClosed.socket.shutdownOutput();
			halfClosed.expect("{reply,<<\"billing\">>}");
			byte[] body = RawClient.encode(erl(who));
			RawClient web = application.keep(connect(application.httpPort(), "billing"))
				.write(("POST /bert/rpc HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Type: application/x-bert\r\nContent-Length: "
						+ body.length + "\r\n\r\n")
					.getBytes(StandardCharsets.US_ASCII));
			assertThat(web.write(body).in.readAllBytes()).asString(StandardCharsets.ISO_8859_1)
				.startsWith("HTTP/1.1 200")
				.endsWith("billing");
			Files.write(live, Files.readAllBytes(folder.resolve("renewed.p12")));
			for (int secured : List.of(port, application.httpPort())) {
				await().atMost(Duration.ofSeconds(30))
					.until(() -> ((SSLSocket) application.keep(connect(secured, null)).socket).getSession()
						.getPeerPrincipal()
						.getName()
						.startsWith("CN=renewed"));
			}
		}
	}

	@Test
	void takesACertificateForOneFactorOfAUsersLogin() throws Exception {
		try (OutputStream out = Files.newOutputStream(folder.resolve("visitors.p12"))) {
			trusting("visitor").store(out, PASSWORD.toCharArray());
		}
		assertThat(visit(OneFactor.class)).isEqualTo(erl("{reply,<<\"visitor\">>}"));
		assertThat(RawClient.errorOf(visit(SecuritySetUpTests.TwoFactors.class))).isEqualTo("protocol 401");
	}

	private static Term visit(Class<?> factors) throws Exception {
		String bundle = "spring.ssl.bundle.jks.own.";
		try (StartedApplication application = new StartedApplication(WebApplicationType.NONE,
				List.of(Vault.class, Visitors.class, factors),
				bundle + "keystore.location=" + folder.resolve("server.p12").toUri(),
				bundle + "keystore.password=" + PASSWORD,
				bundle + "truststore.location=" + folder.resolve("visitors.p12").toUri(),
				bundle + "truststore.password=" + PASSWORD, "bert.gateway.tcp.ssl.bundle=own",
				"bert.gateway.tcp.ssl.client-auth=need", "bert.gateway.modules[0].name=Vault",
				"bert.gateway.modules[0].authorities=ROLE_USER")) {
			return application.keep(connect(application.server().getPort(), "visitor"))
				.call("{call,'Vault',blocking,[]}");
		}
	}

	private static RawClient connect(int port, String client) throws Exception {
		KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
		keys.init((client != null) ? load(client) : trusting(), PASSWORD.toCharArray());
		TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
		trust.init(trusting("server", "renewed"));
		SSLContext context = SSLContext.getInstance("TLS");
		context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
		return new RawClient(context.getSocketFactory().createSocket(InetAddress.getLoopbackAddress(), port));
	}

	private static KeyStore trusting(String... names) throws Exception {
		KeyStore store = KeyStore.getInstance("PKCS12");
		store.load(null, null);
		for (String name : names) {
			store.setCertificateEntry(name, load(name).getCertificate("key"));
		}
		return store;
	}

	private static KeyStore load(String name) throws Exception {
		return KeyStore.getInstance(folder.resolve(name + ".p12").toFile(), PASSWORD.toCharArray());
	}

	@Test
	void asksForCertificatesOnlyWithATruststore() {
		assertThatThrownBy(() -> new StartedApplication(WebApplicationType.NONE, List.of(Vault.class),
				"spring.ssl.bundle.jks.own.keystore.location=" + folder.resolve("server.p12").toUri(),
				"spring.ssl.bundle.jks.own.keystore.password=" + PASSWORD, "bert.gateway.tcp.ssl.bundle=own",
				"bert.gateway.tcp.ssl.client-auth=need"))
			.rootCause()
			.hasMessageContaining("has no truststore");
	}

	static class Visitors {

		@Bean
		UserDetailsService visitors() {
			return new InMemoryUserDetailsManager(BankRules.user("visitor"));
		}

	}

	@EnableMultiFactorAuthentication(authorities = FactorGrantedAuthority.X509_AUTHORITY)
	static class OneFactor {

	}

}
