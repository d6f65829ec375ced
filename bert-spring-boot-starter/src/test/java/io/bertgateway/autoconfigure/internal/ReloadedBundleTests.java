package io.bertgateway.autoconfigure.internal;

import java.nio.file.Path;
import java.security.Key;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.time.Duration;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.ssl.DefaultSslBundleRegistry;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundleKey;
import org.springframework.boot.ssl.SslStoreBundle;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

import io.bertgateway.autoconfigure.client.BertClientAutoConfiguration;
import io.bertgateway.autoconfigure.client.BertClientFactory;
import io.bertgateway.autoconfigure.client.BertClientProperties;
import io.bertgateway.autoconfigure.gateway.BertGatewayAutoConfiguration;
import io.bertgateway.autoconfigure.gateway.BertGatewayServer;
import io.bertgateway.core.Term;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.testing.Keytool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

class ReloadedBundleTests {

	private static final char[] PASSWORD = "changeit".toCharArray();

	private static KeyStore keys;

	@BeforeAll
	static void makeKeys(@TempDir Path folder) throws Exception {
		Path file = folder.resolve("keys.p12");
		for (String algorithm : new String[] { "EC", "RSA", "Ed25519" }) {
			Keytool.generate(file, "changeit", "-keyalg", algorithm, "-alias", algorithm, "-dname",
					"CN=localhost,O=" + algorithm, "-ext", "san=dns:localhost");
		}
		keys = KeyStore.getInstance(file.toFile(), PASSWORD);
	}

	@ParameterizedTest
	@ValueSource(strings = { "EC", "RSA", "Ed25519" })
	void takesOnlyACertificateThatMatchesItsKey(String algorithm) throws Exception {
		SslBundle first = bundle(algorithm);
		SslBundle torn = bundle(algorithm, KeyPairGenerator.getInstance(algorithm).generateKeyPair().getPrivate());
		DefaultSslBundleRegistry bundles = new DefaultSslBundleRegistry("own", first);
		ReloadedBundle<SslBundle> reloaded = ReloadedBundle.of(bundles, "own", (bundle) -> bundle);

		bundles.updateBundle("own", torn);
		assertThat(reloaded.get()).isSameAs(first);
		assertThatIllegalArgumentException().isThrownBy(() -> ReloadedBundle.of(bundles, "own", (bundle) -> bundle))
			.withMessageContaining("'own' does not match its private key");

		SslBundle renewed = bundle("EC");
		bundles.updateBundle("own", renewed);
		assertThat(reloaded.get()).isSameAs(renewed);
	}

	@Test
	void keepsAListenerServingAndBringsAClientUpToDate() throws Exception {
		DefaultSslBundleRegistry bundles = new DefaultSslBundleRegistry("server", bundle("EC"));
		bundles.registerBundle("client", bundle("RSA"));
		new ApplicationContextRunner()
			.withConfiguration(
					AutoConfigurations.of(BertGatewayAutoConfiguration.class, BertClientAutoConfiguration.class))
			.withBean(DefaultSslBundleRegistry.class, () -> bundles)
			.withBean(Door.class)
			.withPropertyValues("bert.gateway.tcp.port=0", "bert.gateway.tcp.address=127.0.0.1",
					"bert.gateway.tcp.ssl.bundle=server", "bert.gateway.public-modules=Door")
			.run((context) -> {
				BertClientProperties properties = new BertClientProperties();
				properties.getAddress().add("tls://localhost:" + context.getBean(BertGatewayServer.class).getPort());
				properties.getSsl().setBundle("client");
				try (BertClient client = context.getBean(BertClientFactory.class).create("door", properties)) {
					assertThatException().as("while it trusts another certificate")
						.isThrownBy(() -> client.call("Door", "knock").block());

					bundles.updateBundle("server",
							bundle("EC", KeyPairGenerator.getInstance("EC").generateKeyPair().getPrivate()));
					bundles.updateBundle("client", bundle("EC"));
					await().atMost(Duration.ofSeconds(30))
						.ignoreExceptions()
						.until(() -> client.call("Door", "knock").block(), Term.integer(1)::equals);
				}
			});
	}

	private static SslBundle bundle(String alias) throws Exception {
		return bundle(alias, keys.getKey(alias, PASSWORD));
	}

	/** Presents and trusts one certificate. */
	private static SslBundle bundle(String alias, Key key) throws Exception {
		KeyStore store = KeyStore.getInstance("JKS");
		store.load(null, null);
		store.setKeyEntry("key", key, PASSWORD, keys.getCertificateChain(alias));
		return SslBundle.of(SslStoreBundle.of(store, "changeit", store), SslBundleKey.NONE);
	}

	@BertModule
	public static class Door {

		@BertFunction
		public int knock() {
			return 1;
		}

	}

}
