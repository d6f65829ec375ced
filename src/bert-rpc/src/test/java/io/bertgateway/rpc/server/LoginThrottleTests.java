package io.bertgateway.rpc.server;

import java.time.Duration;
import java.util.List;

import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.BertProtocolException;
import io.bertgateway.rpc.BertServerException;
import io.bertgateway.rpc.limits.GatewayLimits;
import io.bertgateway.rpc.limits.Rate;
import io.bertgateway.rpc.module.Identity;
import io.bertgateway.rpc.testing.RawClient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Which logins use up an address's allowance, here of one failure. */
class LoginThrottleTests {

	private static final Identity ADA = Identity.of(() -> "ada", List.of());

	private final Sinks.One<Identity> verdict = Sinks.one();

	@Test
	void countsNoLoginThatCouldNotBeChecked() throws Exception {
		try (TestGateway server = start(Duration.ofMillis(500))) {
			logIn(server, "broken").expectError("server 503");
			logIn(server, "down").expectError("server 503");
			assertThat(logIn(server, "slow").receive().asTuple().isTagged("error", 2)).isTrue();
			logIn(server, "good").expect("{reply,ok}");
			logIn(server, "banned").expectError("protocol 403");
			logIn(server, "good").expectError("protocol 429");
		}
	}

	@Test
	void countsAnAbandonedLoginOnceItIsRefused() throws Exception {
		try (TestGateway server = start(Duration.ofMinutes(1))) {
			RawClient client = logIn(server, "slow");
			await().until(() -> this.verdict.currentSubscriberCount() == 1);
			client.reset();
			await().until(() -> server.connections() == 0);
			logIn(server, "good").expect("{reply,ok}");
			this.verdict.tryEmitEmpty().orThrow();
			logIn(server, "good").expectError("protocol 429");
		}
	}

	@Test
	void tellsPrincipalsApartByTheNamesThatTheyWereGiven() {
		Identity named = ADA.withName("first").withAuthData(1).withExpiresAt(null);
		assertThat(named.name()).isEqualTo("first");
		assertThat(named.isSamePrincipal(ADA.withName("second"))).isFalse();
	}

	private TestGateway start(Duration callTimeout) {
		return new TestGateway((builder) -> builder.authenticator((token, current, address) -> check(token))
			.limits(GatewayLimits.builder()
				.callTimeout(callTimeout)
				.loginFailureRate(new Rate(1, Duration.ofHours(1)))
				.build()));
	}

	private Mono<Identity> check(Term token) {
		return switch (token.asAtom().name()) {
			case "broken" -> Mono.error(new IllegalStateException("No keys"));
			case "down" -> Mono.error(new BertServerException(503, "The directory is down"));
			case "banned" -> Mono.error(new BertProtocolException(403, "Banned"));
			case "slow" -> this.verdict.asMono();
			default -> Mono.just(ADA);
		};
	}

	private static RawClient logIn(TestGateway server, String token) throws Exception {
		return server.connect().send("{call,'Auth',auth,[" + token + "]}");
	}

}
