package io.bertgateway.autoconfigure.gateway;

import java.util.Map;

import jakarta.servlet.DispatcherType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;

class ServletParityTests extends ParityContract {

	@BeforeAll
	void start() {
		start(WebApplicationType.SERVLET, Security.class, "bert.gateway.web.port=0");
	}

	@Test
	void refusesATokenThatIsBoundToAKey() throws Exception {
		assertBearer(Issuer.jwt("cnf", Map.of("jkt", "thumbprint")), "pay", Door.NO_LOGIN);
	}

	@EnableMethodSecurity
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
							.anyRequest()
							.authenticated())
				.oauth2ResourceServer(
						(server) -> server.jwt((jwt) -> jwt.jwtAuthenticationConverter(BankRules::withRoles)))
				.authenticationProvider(
						new DaoAuthenticationProvider(new InMemoryUserDetailsManager(BankRules.user("uma"))))
				.httpBasic(Customizer.withDefaults())
				.build();
		}

	}

}
