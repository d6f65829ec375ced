package io.bertgateway.rpc.testing;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;

import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;

import io.bertgateway.testing.Keytool;

/** A self-signed key for the name {@code localhost}, as a PKCS #12 file. */
public record LocalhostKey(Path file) {

	public static final String PASSWORD = "changeit";

	public static LocalhostKey generateIn(Path folder) {
		Path file = folder.resolve("localhost.p12");
		Keytool.generate(file, PASSWORD, "-keyalg", "EC", "-dname", "CN=localhost", "-ext", "san=dns:localhost");
		return new LocalhostKey(file);
	}

	/** Returns a server's context that presents this key. */
	public SslContext server() throws IOException, GeneralSecurityException {
		KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
		keys.init(load(), PASSWORD.toCharArray());
		return SslContextBuilder.forServer(keys).build();
	}

	/** Returns a client's context that trusts only this key. */
	public SslContext client() throws IOException, GeneralSecurityException {
		TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
		trust.init(load());
		return SslContextBuilder.forClient().trustManager(trust).build();
	}

	private KeyStore load() throws IOException, GeneralSecurityException {
		return KeyStore.getInstance(this.file.toFile(), PASSWORD.toCharArray());
	}

}
