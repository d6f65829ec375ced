package io.bertgateway.autoconfigure.gateway;

import java.security.Principal;
import java.util.Map;

import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

/** Methods that are REST endpoints and functions at once. */
@BertModule
@RestController
@RequestMapping("/bank")
class Bank {

	@BertFunction
	@PostMapping("/pay")
	@PreAuthorize("hasRole('USER')")
	Mono<Map<String, String>> pay(Principal caller) {
		return Mono.just(Map.of("paid", caller.getName()));
	}

	@BertFunction
	@PostMapping("/close")
	@PreAuthorize("hasRole('ADMIN')")
	Mono<Map<String, String>> close(Principal caller) {
		return Mono.just(Map.of("closed", caller.getName()));
	}

}
