package io.bertgateway.autoconfigure.gateway;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.sun.net.httpserver.HttpServer;

/** An authorization server on loopback, with a key set and an introspection endpoint. */
final class Issuer implements AutoCloseable {

	private static final String PREFIX = "spring.security.oauth2.resourceserver.";

	private static final RSAKey KEY = newKey();

	volatile boolean down;

	private final HttpServer server;

	Issuer() {
		try {
			this.server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		serve("/keys", (request) -> new JWKSet(KEY).toString());
		serve("/introspect", (request) -> request.startsWith("token=opaque")
				? "{\"active\":true,\"sub\":\"olga\",\"scope\":\"vault\"}" : "{\"active\":false}");
		this.server.start();
	}

	private static RSAKey newKey() {
		try {
			return new RSAKeyGenerator(2048).generate();
		}
		catch (JOSEException ex) {
			throw new IllegalStateException(ex);
		}
	}

	private void serve(String path, UnaryOperator<String> answers) {
		this.server.createContext(path, (exchange) -> {
			byte[] body = answers.apply(new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8))
				.getBytes(StandardCharsets.UTF_8);
			exchange.getResponseHeaders().set("Content-Type", "application/json");
			exchange.sendResponseHeaders(this.down ? 503 : 200, body.length);
			exchange.getResponseBody().write(body);
			exchange.close();
		});
	}

	String url(String path) {
		return "http://127.0.0.1:" + this.server.getAddress().getPort() + path;
	}

	String keySetProperty() {
		return PREFIX + "jwt.jwk-set-uri=" + url("/keys");
	}

	String[] introspectionProperties() {
		return new String[] { PREFIX + "opaquetoken.introspection-uri=" + url("/introspect"),
				PREFIX + "opaquetoken.client-id=bank", PREFIX + "opaquetoken.client-secret=unchecked" };
	}

	/** Returns Ada's token for the bank. */
	static String jwt() {
		return jwt("sub", "ada");
	}

	/** Returns that token with one claim set, or left out if the value is null. */
	static String jwt(String claim, Object value) {
		return sign("JWT", (claims) -> claims.compute(claim, (name, old) -> value));
	}

	static String sign(String type, Consumer<Map<String, Object>> change) {
		Map<String, Object> claims = new HashMap<>(Map.of("sub", "ada", "aud", "bank", "scope", "vault", "roles",
				List.of("USER"), "exp", Instant.now().plusSeconds(3600).getEpochSecond()));
		change.accept(claims);
		JWSObject token = new JWSObject(
				new JWSHeader.Builder(JWSAlgorithm.RS256).type(new JOSEObjectType(type)).build(), new Payload(claims));
		try {
			token.sign(new RSASSASigner(KEY));
		}
		catch (JOSEException ex) {
			throw new IllegalStateException(ex);
		}
		return token.serialize();
	}

	@Override
	public void close() {
		this.server.stop(0);
	}

}
