package io.bertgateway.autoconfigure.gateway;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import jakarta.annotation.security.RolesAllowed;
import jakarta.servlet.DispatcherType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.prepost.PostAuthorize;
import org.springframework.security.access.prepost.PostFilter;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.access.prepost.PreFilter;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.authorization.method.AuthorizeReturnObject;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.annotation.JsonSerialize;

import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.spring.security.BertRequestMatcher;

class ServletParityTests extends ParityContract {

	@BeforeAll
	void start() {
		start(WebApplicationType.SERVLET, BlockingBank.class, Security.class, "bert.gateway.web.port=0");
	}

	@Test
	void refusesATokenThatIsBoundToAKey() throws Exception {
		assertBearer(Issuer.jwt("cnf", Map.of("jkt", "thumbprint")), "pay", Door.NO_LOGIN);
	}

	@Test
	void refusesATokenThatIsBoundToACertificate() throws Exception {
		assertBearer(Issuer.jwt("cnf", Map.of("x5t#S256", "thumbprint")), "pay", Door.NO_LOGIN);
	}

	@Test
	void appliesTheOlderAnnotations() throws Exception {
		for (String function : List.of("audit", "freeze")) {
			assertBearer(Issuer.jwt(), function, Door.FORBIDDEN);
			assertBearer(Issuer.jwt("roles", List.of("ADMIN")), function, "{name=done}");
		}
	}

	@Test
	void filtersArguments() throws Exception {
		assertValue("greet", "[{'name':'ada'},{'name':'bob'}]", "[{name=ada}]");
	}

	@Test
	void guardsTheGettersOfAResult() throws Exception {
		assertBearer(Issuer.jwt(), "safe", Door.FORBIDDEN);
		assertBearer(Issuer.jwt("roles", List.of("ADMIN")), "safe", "{gold=7}");
	}

	@JsonSerialize(as = Safe.class)
	public static class Safe {

		@PreAuthorize("hasRole('ADMIN')")
		public int getGold() {
			return 7;
		}

	}

	@BertModule("Bank")
	@RestController
	static class BlockingBank extends Bank {

		@BertFunction
		@PostMapping("/find")
		@PostAuthorize("returnObject.name == authentication.name")
		Holder find(@RequestBody Holder holder) {
			return holder;
		}

		@BertFunction
		@PostMapping("/holders")
		@PostFilter("filterObject.name == authentication.name")
		List<Holder> holders() {
			return new ArrayList<>(List.of(new Holder("ada"), new Holder("bob")));
		}

		@BertFunction
		@PostMapping("/greet")
		@PreFilter("filterObject.name == authentication.name")
		List<Holder> greet(@RequestBody List<Holder> holders) {
			return holders;
		}

		@BertFunction
		@PostMapping("/audit")
		@Secured("ROLE_ADMIN")
		Holder audit() {
			return new Holder("done");
		}

		@BertFunction
		@PostMapping("/freeze")
		@RolesAllowed("ADMIN")
		Holder freeze() {
			return new Holder("done");
		}

		@BertFunction
		@PostMapping("/safe")
		@AuthorizeReturnObject
		Safe safe() {
			return new Safe();
		}

	}

	@EnableMethodSecurity(securedEnabled = true, jsr250Enabled = true)
	static class Security {

		@Bean
		JwtDecoder decoder(@Value("${bank.keys}") String keys) {
			NimbusJwtDecoder decoder = NimbusJwtDecoder.withJwkSetUri(keys).build();
			decoder.setJwtValidator(BankRules.forTheBank());
			return decoder;
		}

		@Bean
		MapReactiveUserDetailsService strangers() {
			return new MapReactiveUserDetailsService(BankRules.user("stranger"));
		}

		@Bean
		SecurityFilterChain chain(HttpSecurity http) {
			return http.csrf((csrf) -> csrf.disable())
				.authorizeHttpRequests(
						(requests) -> requests.dispatcherTypeMatchers(DispatcherType.ERROR, DispatcherType.ASYNC)
							.permitAll()
							.requestMatchers(new BertRequestMatcher())
							.permitAll()
							.anyRequest()
							.authenticated())
				.oauth2ResourceServer(
						(server) -> server.jwt((jwt) -> jwt.jwtAuthenticationConverter(BankRules::withRoles)))
				.authenticationProvider(
						new DaoAuthenticationProvider(new InMemoryUserDetailsManager(BankRules.customers())))
				.httpBasic(Customizer.withDefaults())
				.build();
		}

	}

}
