package com.example.library;

import java.util.List;

import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

import io.bertgateway.spring.security.BertRequestMatcher;

@SpringBootApplication
@EnableMethodSecurity
public class LibraryApplication {

	public static void main(String[] args) {
		SpringApplication.run(LibraryApplication.class, args);
	}

	@Bean
	SecurityFilterChain chain(HttpSecurity http) {
		return http.csrf((csrf) -> csrf.ignoringRequestMatchers(new BertRequestMatcher()))
			.authorizeHttpRequests((requests) -> requests.anyRequest().authenticated())
			.formLogin((form) -> form.defaultSuccessUrl("/", true))
			.build();
	}

	@Bean
	ApplicationRunner stock(Shelves shelves) {
		return (arguments) -> shelves.save(new Shelf("poetry", List.of("Odes", "Sonnets")));
	}

}
