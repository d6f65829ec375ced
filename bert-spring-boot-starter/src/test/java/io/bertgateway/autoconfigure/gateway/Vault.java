package io.bertgateway.autoconfigure.gateway;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.userdetails.UserDetails;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.core.Term;
import io.bertgateway.rpc.module.BertCall;
import io.bertgateway.spring.annotation.AuthData;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

/** A module that reports who is calling, by every means that a function has. */
@BertModule
class Vault {

	static final BlockingQueue<String> casts = new LinkedBlockingQueue<>();

	@BertFunction
	String blocking() {
		return SecurityContextHolder.getContext().getAuthentication().getName();
	}

	@BertFunction
	Mono<String> reactive() {
		return Mono.delay(Duration.ofMillis(1))
			.then(ReactiveSecurityContextHolder.getContext())
			.map((context) -> context.getAuthentication().getName());
	}

	@BertFunction
	Flux<String> series() {
		return reactive().flux();
	}

	@BertFunction
	List<Object> supplied(@AuthenticationPrincipal UserDetails user,
			@AuthenticationPrincipal(expression = "getClass().simpleName") String type, Authentication authentication) {
		return Arrays.asList((user != null) ? user.getUsername() : null, type, authentication != null);
	}

	@BertFunction
	List<Object> data(@AuthData String asText, @AuthData Term asTerm) {
		return Arrays.asList(asText, asTerm);
	}

	@BertFunction
	@PreAuthorize("hasRole('AUDITOR')")
	String audit() {
		casts.add(blocking());
		return blocking();
	}

	@BertFunction
	@PreAuthorize("hasRole('AUDITOR')")
	Mono<String> auditReactively() {
		return reactive();
	}

	@BertFunction
	@PreAuthorize("isAuthenticated()")
	@Secured("ROLE_AUDITOR")
	String doublyGuarded() {
		return blocking();
	}

	@BertFunction
	String address(BertCall call) {
		return call.remoteAddress().getHostString();
	}

}
