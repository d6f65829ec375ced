package io.bertgateway.peers;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;

import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;

import org.springframework.security.oauth2.jwt.JwtClaimsSet;
import org.springframework.security.oauth2.jwt.JwtEncoderParameters;
import org.springframework.security.oauth2.jwt.NimbusJwtEncoder;

/**
 * JWTs signed with HMAC. That is the cheapest kind to check, which favours the peers that
 * check one in each call.
 */
public final class Tokens {

	public static final String AUTHORITY = "SCOPE_orders";

	private Tokens() {
	}

	public static SecretKey keyOf(String secret) {
		return new SecretKeySpec(secret.getBytes(StandardCharsets.UTF_8), "HmacSHA256");
	}

	static String signedWith(String secret) {
		JwtClaimsSet claims = JwtClaimsSet.builder()
			.subject("benchmark")
			.claim("scope", "orders")
			.expiresAt(Instant.now().plus(Duration.ofHours(6)))
			.build();
		return NimbusJwtEncoder.withSecretKey(keyOf(secret))
			.build()
			.encode(JwtEncoderParameters.from(claims))
			.getTokenValue();
	}

}
