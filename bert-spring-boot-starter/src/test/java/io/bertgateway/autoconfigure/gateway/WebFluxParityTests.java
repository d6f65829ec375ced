package io.bertgateway.autoconfigure.gateway;

import org.aopalliance.intercept.MethodInvocation;
import org.junit.jupiter.api.BeforeAll;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.prepost.PostAuthorize;
import org.springframework.security.access.prepost.PostFilter;
import org.springframework.security.authentication.UserDetailsRepositoryReactiveAuthenticationManager;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.config.annotation.method.configuration.EnableReactiveMethodSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.spring.security.BertRouteMatcher;

class WebFluxParityTests extends ParityContract {

	@BeforeAll
	void start() {
		start(WebApplicationType.REACTIVE, ReactiveBank.class, Security.class);
	}

	@BertModule("Bank")
	@RestController
	static class ReactiveBank extends Bank {

		@BertFunction
		@PostMapping("/find")
		@PostAuthorize("returnObject.name == authentication.name")
		Mono<Holder> find(@RequestBody Holder holder) {
			return Mono.just(holder);
		}

		@BertFunction
		@PostMapping("/holders")
		@PostFilter("filterObject.name == authentication.name")
		Flux<Holder> holders() {
			return Flux.just(new Holder("ada"), new Holder("bob"));
		}

	}

	@EnableReactiveMethodSecurity
	static class Security {

		// Reactive method security does not look for a hierarchy by itself.
		@Bean
		@Primary
		static MethodSecurityExpressionHandler expressions(RoleHierarchy hierarchy) {
			DefaultAuthorizationManagerFactory<MethodInvocation> rules = new DefaultAuthorizationManagerFactory<>();
			rules.setRoleHierarchy(hierarchy);
			DefaultMethodSecurityExpressionHandler handler = new DefaultMethodSecurityExpressionHandler();
			handler.setAuthorizationManagerFactory(rules);
			return handler;
		}

		@Bean
		MapReactiveUserDetailsService strangers() {
			return new MapReactiveUserDetailsService(BankRules.user("stranger"));
		}

		@Bean
		SecurityWebFilterChain chain(ServerHttpSecurity http, @Value("${bank.keys}") String keys) {
			NimbusReactiveJwtDecoder decoder = NimbusReactiveJwtDecoder.withJwkSetUri(keys).build();
			decoder.setJwtValidator(BankRules.forTheBank());
			return http.csrf(ServerHttpSecurity.CsrfSpec::disable)
				.authorizeExchange(
						(all) -> all.matchers(new BertRouteMatcher()).permitAll().anyExchange().authenticated())
				.oauth2ResourceServer((server) -> server.jwt((jwt) -> jwt.jwtDecoder(decoder)
					.jwtAuthenticationConverter((token) -> Mono.just(BankRules.withRoles(token)))))
				.httpBasic(
						(basic) -> basic.authenticationManager(new UserDetailsRepositoryReactiveAuthenticationManager(
								new MapReactiveUserDetailsService(BankRules.customers()))))
				.build();
		}

	}

}
