package io.bertgateway.autoconfigure.gateway;

import java.io.IOException;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import jakarta.validation.Validator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.security.core.SpringSecurityMessageSource;

import io.bertgateway.autoconfigure.gateway.Door.Attempt;

import static org.assertj.core.api.Assertions.assertThat;

/** Whoever REST refuses, BERT refuses, and whatever JSON hides, BERT hides. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class ParityContract {

	private final Issuer issuer = new Issuer();

	private StartedApplication application;

	void start(WebApplicationType type, Class<? extends Bank> bank, Class<?> security, String... more) {
		this.application = new StartedApplication(type, List.of(bank, BankRules.class, security),
				Stream
					.of(more, this.issuer.introspectionProperties(),
							new String[] { this.issuer.keySetProperty(), "bank.keys=" + this.issuer.url("/keys"),
									"spring.jackson.visibility.is-getter=none", "bert.gateway.modules[0].name=Bank",
									"bert.gateway.modules[0].authorities=ROLE_USER,SCOPE_vault" })
					.flatMap(Stream::of)
					.toArray(String[]::new));
		// The validator reads its messages from disk at first use, which WebFlux would
		// leave to an event loop.
		this.application.context.getBean(Validator.class).validate(new Bank.Transfer(0, new Bank.Holder("")));
		// So does Spring Security, when it refuses an account.
		SpringSecurityMessageSource.getAccessor().getMessage("any", "");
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

	@ParameterizedTest
	@ValueSource(strings = { "locked", "disabled", "stale" })
	void refusesAnAccountThatIsOutOfUse(String user) throws Exception {
		assertFate(new Attempt(LoginTests.basic(user + ":secret"), "pay", null, null), Door.NO_LOGIN);
	}

	@Test
	void refusesATokenThatIsAlteredOrNotYetValid() throws Exception {
		String[] parts = Issuer.jwt().split("\\.", -1);
		parts[1] = Issuer.jwt("roles", List.of("ADMIN")).split("\\.", -1)[1];
		assertBearer(String.join(".", parts), "close", Door.NO_LOGIN);
		assertBearer(Issuer.jwt("nbf", Instant.now().plusSeconds(1800).getEpochSecond()), "pay", Door.NO_LOGIN);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
			withdraw | {'name':'ada'} | {name=ada}
			withdraw | {'name':'bob'} | forbidden
			find     | {'name':'ada'} | {name=ada}
			find     | {'name':'bob'} | forbidden
			holders  |                | [{name=ada}]
			whoami   |                | {name=ada}
			""")
	void appliesMethodSecurity(String function, String value, String fate) throws Exception {
		assertValue(function, value, fate);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			account  | {username=ada}
			accounts | {all=[{username=ada}]}
			card     | {holdername=ada}
			rating   | {score=7}
			profile  | {name=ada}
			profiles | [{name=ada}]
			""")
	void hidesWhatJsonHides(String function, String fate) throws Exception {
		assertValue(function, null, fate);
	}

	@ParameterizedTest
	@ValueSource(strings = { "'superUser':true", "'super_user':true", "'startBalance':9", "'start_balance':9",
			"'creditLimit':9", "'credit_limit':9" })
	void setsNoHiddenFieldInEitherSpelling(String field) throws Exception {
		assertValue("open", "{'name':'ada'," + field + "}",
				"{got=Opening[name=ada, superUser=null, startBalance=null, creditLimit=null]}");
	}

	@Test
	void setsNoFieldOutsideTheView() throws Exception {
		assertValue("register", "{'name':'ada','admin':true,'note':'mine'}",
				"{got=Profile[name=ada, admin=null, note=null]}");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
			transfer | {'amount':101,'to':{'name':'bob'}} | {amount=101, to={name=bob}}
			transfer | {'amount':0,'to':{'name':'bob'}}   | invalid
			transfer | {'amount':1,'to':{'name':' '}}     | invalid
			book     | {'amount':101,'to':{'name':'bob'}} | {amount=101, to={name=bob}}
			book     | {'amount':0,'to':{'name':'bob'}}   | invalid
			rush     | {'amount':0,'to':{'name':'bob'}}   | {amount=0, to={name=bob}}
			rush     | {'amount':101,'to':{'name':'bob'}} | invalid
			invite   | [{'name':'bob'}]                   | [{name=bob}]
			invite   | [{'name':' '}]                     | invalid
			invite   | [{'name':'bob'},{'name':'eve'}]    | invalid
			""")
	void validatesAlike(String function, String value, String fate) throws Exception {
		assertValue(function, value, fate);
	}

	/**
	 * Sends Ada's token and a value, which is JSON with single quotes, or null for none.
	 */
	void assertValue(String function, String value, String fate) throws Exception {
		String json = (value != null) ? value.replace('\'', '"') : null;
		String term = (value != null)
				? value.replace("{", "#{").replaceAll("'(\\w+)':", "$1 => ").replaceAll("'([^']*)'", "<<\"$1\">>")
				: null;
		assertFate(new Attempt("Bearer " + Issuer.jwt(), function, json, term), fate);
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
