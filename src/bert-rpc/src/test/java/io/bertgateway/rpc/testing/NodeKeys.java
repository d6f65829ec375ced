package io.bertgateway.rpc.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.stream.Stream;

import javax.net.ssl.SSLException;

import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;

import io.bertgateway.testing.Keytool;

/**
 * An authority and a key that it has signed for {@code localhost}, as PEM files. OTP
 * takes no peer that has signed its own certificate.
 */
public record NodeKeys(Path authority, Path certificate, Path key, Path options) {

	private static final String PASSWORD = "changeit";

	public static NodeKeys generateIn(Path folder) throws IOException, GeneralSecurityException {
		Path file = folder.resolve("keys.p12");
		generate(file, "-alias", "authority", "-dname", "CN=authority", "-ext", "bc:c");
		generate(file, "-alias", "node", "-dname", "CN=localhost", "-ext", "san=dns:localhost", "-signer", "authority");
		KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
		Path authority = pem(folder.resolve("ca.pem"), "CERTIFICATE", store.getCertificate("authority").getEncoded());
		Path certificate = pem(folder.resolve("node.pem"), "CERTIFICATE", store.getCertificate("node").getEncoded());
		Path key = pem(folder.resolve("node.key"), "PRIVATE KEY",
				store.getKey("node", PASSWORD.toCharArray()).getEncoded());
		String common = "{cacertfile, \"%s\"}, {certfile, \"%s\"}, {keyfile, \"%s\"}, {verify, verify_peer}"
			.formatted(authority, certificate, key);
		return new NodeKeys(authority, certificate, key, Files.writeString(folder.resolve("tls.conf"),
				"[{server, [{fail_if_no_peer_cert, true}, " + common + "]}, {client, [" + common + "]}].\n"));
	}

	private static void generate(Path file, String... arguments) {
		Keytool.generate(file, PASSWORD,
				Stream.concat(Stream.of("-keyalg", "RSA", "-keysize", "2048"), Stream.of(arguments))
					.toArray(String[]::new));
	}

	private static Path pem(Path file, String type, byte[] content) throws IOException {
		return Files.writeString(file,
				"-----BEGIN " + type + "-----\n"
						+ Base64.getMimeEncoder(64, new byte[] { '\n' }).encodeToString(content) + "\n-----END " + type
						+ "-----\n");
	}

	/** Returns the flags of a node that presents this key, and demands it of others. */
	public Object[] flags() {
		return new Object[] { "-proto_dist", "inet_tls", "-ssl_dist_optfile", this.options };
	}

	public SslContext client(boolean withKey) throws SSLException {
		SslContextBuilder context = SslContextBuilder.forClient().trustManager(this.authority.toFile());
		return (withKey ? context.keyManager(this.certificate.toFile(), this.key.toFile()) : context).build();
	}

	public SslContext server() throws SSLException {
		return SslContextBuilder.forServer(this.certificate.toFile(), this.key.toFile())
			.trustManager(this.authority.toFile())
			.clientAuth(ClientAuth.REQUIRE)
			.build();
	}

}
