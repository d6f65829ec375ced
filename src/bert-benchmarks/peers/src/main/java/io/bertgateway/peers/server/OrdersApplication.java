package io.bertgateway.peers.server;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Profile;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.security.oauth2.jwt.ReactiveJwtDecoder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;

import io.bertgateway.peers.Orders;
import io.bertgateway.peers.Tokens;

/** Serves {@link Orders} in the one way that its profile names. */
@SpringBootApplication(proxyBeanMethods = false)
@Import(Orders.class)
public class OrdersApplication {

	public static void main(String[] args) {
		SpringApplication.run(OrdersApplication.class, args);
	}

	@Bean
	@Profile({ "bert", "grpc", "mvc" })
	JwtDecoder jwtDecoder(@Value("${secret}") String secret) {
		return NimbusJwtDecoder.withSecretKey(Tokens.keyOf(secret)).build();
	}

	@Bean
	@Profile({ "rsocket", "webflux" })
	ReactiveJwtDecoder reactiveJwtDecoder(@Value("${secret}") String secret) {
		return NimbusReactiveJwtDecoder.withSecretKey(Tokens.keyOf(secret)).build();
	}

	@Bean
	@Profile({ "bert", "mvc" })
	SecurityFilterChain servletChain(HttpSecurity http) {
		return http
			.authorizeHttpRequests((requests) -> requests.requestMatchers("/bert/**")
				.permitAll()
				.anyRequest()
				.hasAuthority(Tokens.AUTHORITY))
			.oauth2ResourceServer((server) -> server.jwt(Customizer.withDefaults()))
			.build();
	}

	@Bean
	@Profile("webflux")
	SecurityWebFilterChain reactiveChain(ServerHttpSecurity http) {
		return http.authorizeExchange((exchanges) -> exchanges.anyExchange().hasAuthority(Tokens.AUTHORITY))
			.oauth2ResourceServer((server) -> server.jwt(Customizer.withDefaults()))
			.build();
	}

}
