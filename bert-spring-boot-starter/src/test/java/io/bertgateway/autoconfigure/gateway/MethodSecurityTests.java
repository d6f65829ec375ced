package io.bertgateway.autoconfigure.gateway;

import java.util.List;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.method.configuration.EnableReactiveMethodSecurity;
import org.springframework.security.core.context.SecurityContextHolder;

import io.bertgateway.rpc.module.BertInterceptor;
import io.bertgateway.rpc.testing.RawClient;

import static org.assertj.core.api.Assertions.assertThat;

/** Method security and the context holders, however the application has set them up. */
class MethodSecurityTests {

	@ParameterizedTest
	@ValueSource(classes = { Off.class, Blocking.class, Reactive.class })
	void enforcesAnnotationsAndKnowsTheCaller(Class<?> setUp) throws Exception {
		try (StartedApplication application = new StartedApplication(WebApplicationType.NONE,
				List.of(Vault.class, setUp), "bert.gateway.public-modules=Vault", "bert.gateway.tokens[0].name=ada",
				"bert.gateway.tokens[0].secret=a", "bert.gateway.tokens[0].authorities=ROLE_AUDITOR",
				"bert.gateway.tokens[1].name=bob", "bert.gateway.tokens[1].secret=b")) {
			RawClient ada = application.tcp().send("{call,'Auth',auth,[<<\"a\">>]}").expect("{reply,ok}");
			RawClient bob = application.tcp().send("{call,'Auth',auth,[\"b\"]}").expect("{reply,ok}");
			RawClient nobody = application.tcp();
			for (String function : List.of("audit", "audit_reactively", "doubly_guarded")) {
				ada.send("{call,'Vault'," + function + ",[]}").expect("{reply,<<\"ada\">>}");
				bob.send("{call,'Vault'," + function + ",[]}").expectError("protocol 403");
				nobody.send("{call,'Vault'," + function + ",[]}").expectError("protocol 401");
			}
			for (int i = 0; i < 20; i++) {
				ada.send("{call,'Vault',blocking,[]}", "{call,'Vault',reactive,[]}", "{call,'Vault',series,[]}")
					.expect("{reply,<<\"ada\">>}", "{reply,<<\"ada\">>}", "{reply,[<<\"ada\">>]}");
				nobody.send("{call,'Vault',blocking,[]}", "{call,'Vault',reactive,[]}")
					.expect("{reply,<<\"anonymous\">>}", "{reply,<<\"anonymous\">>}");
			}
			Vault.casts.clear();
			bob.send("{cast,'Vault',audit,[]}").expect("{noreply}");
			ada.send("{cast,'Vault',audit,[]}").expect("{noreply}");
			assertThat(Off.leftBehind).isFalse();
		}
		assertThat(Vault.casts).containsExactly("ada");
	}

	static class Off {

		static volatile boolean leftBehind;

		// An interceptor runs on the same threads, but outside any function.
		@Bean
		BertInterceptor watcher() {
			return (call, chain) -> {
				if (SecurityContextHolder.getContext().getAuthentication() != null) {
					leftBehind = true;
				}
				return chain.next(call);
			};
		}

	}

	@EnableMethodSecurity
	static class Blocking extends Off {

	}

	@EnableReactiveMethodSecurity
	static class Reactive extends Off {

	}

}
