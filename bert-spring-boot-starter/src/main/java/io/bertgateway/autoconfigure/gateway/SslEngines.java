package io.bertgateway.autoconfigure.gateway;

import java.util.function.Supplier;

import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.ssl.SslOptions;
import org.springframework.context.ApplicationContext;

import io.bertgateway.spring.BertConfigurationException;

/**
 * Makes the TLS engines of a port from an SSL bundle, and follows the bundle's reloads.
 */
final class SslEngines implements Supplier<SSLEngine> {

	private final SslProperties.ClientAuth clientAuth;

	private volatile Loaded loaded;

	private SslEngines(SslBundle bundle, SslProperties.ClientAuth clientAuth) {
		this.clientAuth = clientAuth;
		this.loaded = new Loaded(bundle);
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
		if (ssl.getClientAuth() != SslProperties.ClientAuth.NONE
				&& bundles.getBundle(name).getStores().getTrustStore() == null) {
			throw new BertConfigurationException(
					key + ".ssl.client-auth is set, but the bundle '" + name
							+ "' has no truststore, so any public authority could name a caller",
					"Add a truststore to it");
		}
		SslEngines engines = new SslEngines(bundles.getBundle(name), ssl.getClientAuth());
		bundles.addBundleUpdateHandler(name, (bundle) -> engines.loaded = new Loaded(bundle));
		// A cipher or protocol that this Java lacks must stop start-up, not each
		// connection.
		GatewayFactory.check("The SSL bundle '" + name + "'", engines);
		return engines;
	}

	@Override
	public SSLEngine get() {
		Loaded loaded = this.loaded;
		SSLEngine engine = loaded.context().createSSLEngine();
		engine.setUseClientMode(false);
		if (loaded.options().getCiphers() != null) {
			engine.setEnabledCipherSuites(loaded.options().getCiphers());
		}
		if (loaded.options().getEnabledProtocols() != null) {
			engine.setEnabledProtocols(loaded.options().getEnabledProtocols());
		}
		if (this.clientAuth == SslProperties.ClientAuth.NEED) {
			engine.setNeedClientAuth(true);
		}
		else {
			engine.setWantClientAuth(this.clientAuth == SslProperties.ClientAuth.WANT);
		}
		return engine;
	}

	private record Loaded(SSLContext context, SslOptions options) {

		Loaded(SslBundle bundle) {
			this(bundle.createSslContext(), bundle.getOptions());
		}

	}

}
