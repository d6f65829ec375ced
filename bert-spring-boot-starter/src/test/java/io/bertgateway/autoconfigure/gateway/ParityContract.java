package io.bertgateway.autoconfigure.gateway;

import java.io.IOException;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.boot.WebApplicationType;

import io.bertgateway.autoconfigure.gateway.Door.Attempt;

import static org.assertj.core.api.Assertions.assertThat;

/** Whoever REST refuses, BERT refuses, and whatever JSON hides, BERT hides. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class ParityContract {

	private final Issuer issuer = new Issuer();

	private StartedApplication application;

	void start(WebApplicationType type, Class<?> security, String... more) {
		this.application = new StartedApplication(type, List.of(Bank.class, BankRules.class, security),
				Stream
					.of(more, this.issuer.introspectionProperties(),
							new String[] { this.issuer.keySetProperty(), "bank.keys=" + this.issuer.url("/keys"),
									"bert.gateway.modules[0].name=Bank",
									"bert.gateway.modules[0].authorities=ROLE_USER,SCOPE_vault" })
					.flatMap(Stream::of)
					.toArray(String[]::new));
	}

	@AfterAll
	void stop() throws IOException {
		this.application.close();
		this.issuer.close();
	}

	@Test
	void takesRolesFromTheChainsConverter() throws Exception {
		assertBearer(Issuer.jwt(), "pay", "{paid=ada}");
		assertBearer(Issuer.jwt(), "close", Door.FORBIDDEN);
		assertBearer(Issuer.jwt("roles", List.of("GUEST")), "pay", Door.FORBIDDEN);
	}

	@Test
	void followsTheRoleHierarchy() throws Exception {
		assertBearer(Issuer.jwt("roles", List.of("ADMIN")), "pay", "{paid=ada}");
		assertBearer(Issuer.jwt("roles", List.of("ADMIN")), "close", "{closed=ada}");
	}

	@Test
	void refusesWhatTheApplicationsDecoderRefuses() throws Exception {
		assertBearer(Issuer.jwt("aud", "shop"), "pay", Door.NO_LOGIN);
		assertBearer(Issuer.jwt("exp", Instant.now().minusSeconds(3600).getEpochSecond()), "pay", Door.NO_LOGIN);
		assertBearer(Issuer.sign("at+jwt", (claims) -> claims.put("sub", "ada")), "pay", Door.NO_LOGIN);
	}

	@Test
	void refusesWhatTheChainsConverterRefuses() throws Exception {
		assertBearer(Issuer.jwt("suspended", true), "pay", Door.NO_LOGIN);
	}

	@Test
	void refusesTokensOfAnIntrospectorThatNoChainUses() throws Exception {
		assertBearer("opaque", "pay", Door.NO_LOGIN);
	}

	@Test
	void takesThePasswordsOfTheChainAndNotThoseOfAnotherStore() throws Exception {
		assertFate(new Attempt(LoginTests.basic("uma:secret"), "pay", null, null), "{paid=uma}");
		assertFate(new Attempt(LoginTests.basic("uma:wrong"), "pay", null, null), Door.NO_LOGIN);
		assertFate(new Attempt(LoginTests.basic("stranger:secret"), "pay", null, null), Door.NO_LOGIN);
	}

	@Test
	void refusesACallerWithoutALogin() throws Exception {
		assertFate(new Attempt(null, "pay", null, null), Door.NO_LOGIN);
	}

	void assertBearer(String token, String function, String fate) throws Exception {
		assertFate(new Attempt("Bearer " + token, function, null, null), fate);
	}

	private void assertFate(Attempt attempt, String fate) throws Exception {
		Map<Door, String> fates = new EnumMap<>(Door.class);
		for (Door door : Door.values()) {
			fates.put(door, door.fateOf(this.application, attempt));
		}
		assertThat(fates.values()).as("%s gave %s", attempt.call(), fates).containsOnly(fate);
	}

}
