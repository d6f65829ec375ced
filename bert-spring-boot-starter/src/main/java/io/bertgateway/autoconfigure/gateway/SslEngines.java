package io.bertgateway.autoconfigure.gateway;

import java.util.function.Supplier;

import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.ssl.SslOptions;
import org.springframework.context.ApplicationContext;

import io.bertgateway.autoconfigure.internal.ReloadedBundle;
import io.bertgateway.spring.BertConfigurationException;

/**
 * Makes the TLS engines of a port from an SSL bundle, and follows the bundle's reloads.
 */
final class SslEngines implements Supplier<SSLEngine> {

	private final Supplier<Loaded> latest;

	private SslEngines(Supplier<Loaded> latest) {
		this.latest = latest;
	}

	static @Nullable SslEngines of(ApplicationContext context, SslProperties ssl, String key) {
		String name = ssl.getBundle();
		if (name == null && ssl.getClientAuth() != SslProperties.ClientAuth.NONE) {
			throw new BertConfigurationException(key + ".ssl.client-auth is set on a port without TLS",
					"Set " + key + ".ssl.bundle");
		}
		if (name == null) {
			return null;
		}
		SslBundles bundles = context.getBeanProvider(SslBundles.class).getIfAvailable();
		if (bundles == null || !bundles.getBundleNames().contains(name)) {
			throw new BertConfigurationException(key + ".ssl.bundle names '" + name + "', which does not exist",
					"Define it under spring.ssl.bundle");
		}
		return GatewayFactory.check(key + ".ssl.bundle",
				() -> new SslEngines(ReloadedBundle.of(bundles, name, (bundle) -> load(bundle, ssl, key))));
	}

	private static Loaded load(SslBundle bundle, SslProperties ssl, String key) {
		if (ssl.getClientAuth() != SslProperties.ClientAuth.NONE && bundle.getStores().getTrustStore() == null) {
			throw new BertConfigurationException(
					key + ".ssl.client-auth is set, but the bundle '" + ssl.getBundle()
							+ "' has no truststore, so any public authority could name a caller",
					"Add a truststore to it");
		}
		Loaded loaded = new Loaded(bundle.createSslContext(), bundle.getOptions(), ssl.getClientAuth());
		// A cipher or protocol that this Java lacks must fail now, not each connection.
		loaded.newEngine();
		return loaded;
	}

	@Override
	public SSLEngine get() {
		return this.latest.get().newEngine();
	}

	private record Loaded(SSLContext context, SslOptions options, SslProperties.ClientAuth clientAuth) {

		SSLEngine newEngine() {
			SSLEngine engine = this.context.createSSLEngine();
			engine.setUseClientMode(false);
			if (this.options.getCiphers() != null) {
				engine.setEnabledCipherSuites(this.options.getCiphers());
			}
			if (this.options.getEnabledProtocols() != null) {
				engine.setEnabledProtocols(this.options.getEnabledProtocols());
			}
			if (this.clientAuth == SslProperties.ClientAuth.NEED) {
				engine.setNeedClientAuth(true);
			}
			else {
				engine.setWantClientAuth(this.clientAuth == SslProperties.ClientAuth.WANT);
			}
			return engine;
		}

	}

}
