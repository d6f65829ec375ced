package io.bertgateway.autoconfigure.client;

import java.util.List;
import java.util.function.Supplier;

import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSessionContext;

import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.ssl.SslOptions;

import io.bertgateway.autoconfigure.internal.ReloadedBundle;

/** Gives each new connection of a client the latest state of an SSL bundle. */
final class ReloadingSslContext extends SslContext {

	private final Supplier<SslContext> latest;

	ReloadingSslContext(SslBundles bundles, String name) {
		this.latest = ReloadedBundle.of(bundles, name, (bundle) -> load(name, bundle));
	}

	private static SslContext load(String name, SslBundle bundle) {
		SslOptions options = bundle.getOptions();
		try {
			return SslContextBuilder.forClient()
				.keyManager(bundle.getManagers().getKeyManagerFactory())
				.trustManager(bundle.getManagers().getTrustManagerFactory())
				.ciphers(SslOptions.asSet(options.getCiphers()))
				.protocols(options.getEnabledProtocols())
				.build();
		}
		catch (SSLException ex) {
			throw new IllegalArgumentException("the SSL bundle '" + name + "' cannot be used: " + ex.getMessage(), ex);
		}
	}

	@Override
	public boolean isClient() {
		return true;
	}

	@Override
	public List<String> cipherSuites() {
		return this.latest.get().cipherSuites();
	}

	@Override
	@SuppressWarnings("deprecation")
	public io.netty.handler.ssl.ApplicationProtocolNegotiator applicationProtocolNegotiator() {
		return this.latest.get().applicationProtocolNegotiator();
	}

	@Override
	public SSLEngine newEngine(ByteBufAllocator allocator) {
		return this.latest.get().newEngine(allocator);
	}

	@Override
	public SSLEngine newEngine(ByteBufAllocator allocator, String host, int port) {
		return this.latest.get().newEngine(allocator, host, port);
	}

	@Override
	public SSLSessionContext sessionContext() {
		return this.latest.get().sessionContext();
	}

}
