package io.bertgateway.autoconfigure.gateway;

import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.security.Principal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;

import jakarta.annotation.security.RolesAllowed;
import org.aopalliance.intercept.MethodInvocation;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.Advisor;
import org.springframework.aop.support.annotation.AnnotationMatchingPointcut;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.access.prepost.PostAuthorize;
import org.springframework.security.access.prepost.PostFilter;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.method.AuthorizationManagerBeforeMethodInterceptor;
import org.springframework.security.authorization.method.AuthorizeReturnObject;
import org.springframework.security.authorization.method.HandleAuthorizationDenied;
import org.springframework.security.authorization.method.MethodAuthorizationDeniedHandler;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.method.configuration.EnableReactiveMethodSecurity;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.annotation.AnnotationTemplateExpressionDefaults;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.annotation.CurrentSecurityContext;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.core.context.SecurityContextImpl;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

import io.bertgateway.rpc.testing.RawClient;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;

/** Spring Security's annotations on functions, however method security is set up. */
class FunctionGuardTests {

	@ParameterizedTest
	@ValueSource(classes = { Rules.class, Blocking.class, Reactive.class })
	void guardsCallersAndResults(Class<?> setUp) throws Exception {
		try (StartedApplication application = new StartedApplication(WebApplicationType.NONE,
				List.of(Bank.class, setUp), "bert.gateway.public-modules=Bank", "bert.gateway.tokens[0].name=ada",
				"bert.gateway.tokens[0].secret=a", "bert.gateway.tokens[0].authorities=GROUP_BOSS",
				"bert.gateway.tokens[1].name=bob", "bert.gateway.tokens[1].secret=b")) {
			RawClient ada = application.tcp().send("{call,'Auth',auth,[<<\"a\">>]}").expect("{reply,ok}");
			RawClient bob = application.tcp().send("{call,'Auth',auth,[<<\"b\">>]}").expect("{reply,ok}");
			suppliesTheCaller(ada, application.tcp());
			usesTheApplicationsRules(ada, bob);
			guardsReturnedObjects(ada, bob, "account", "account_to_come", "account_to_call");
			if (setUp != Reactive.class) {
				guardsReturnedObjects(ada, bob, "account_later");
				bob.send("{call,'Bank',accounts,[]}").expectError("protocol 403");
			}
			if (setUp != Blocking.class) {
				ada.send("{call,'Bank',names,[]}", "{call,'Bank',name_later,[ada]}")
					.expect("{reply,[<<\"ada\">>]}", "{reply,<<\"ada\">>}");
				bob.send("{call,'Bank',name_later,[ada]}").expectError("protocol 403");
			}
			if (setUp != Rules.class) {
				ada.send("{call,'Bank',closed,[]}").expectError("protocol 403");
			}
		}
	}

	private static void suppliesTheCaller(RawClient ada, RawClient nobody) throws IOException {
		ada.send("{call,'Bank',who,[]}", "{call,'Bank',who_later,[]}", "{call,'Bank',name_length,[]}")
			.expect("{reply,[<<\"ada\">>,<<\"ada\">>,<<\"ada\">>,<<\"Dear ada\">>]}", "{reply,<<\"ada\">>}",
					"{reply,3}");
		nobody.send("{call,'Bank',who,[]}", "{call,'Bank',who_later,[]}")
			.expect("{reply,[<<\"anonymous\">>,<<\"anonymous\">>,<<\"nobody\">>,<<\"Dear anonymous\">>]}",
					"{reply,nil}");
		nobody.send("{call,'Bank',who,[ada]}").expectError("server 2");
		nobody.send("{call,'Bank',name_length,[]}").expectError("protocol 401");
	}

	private static void usesTheApplicationsRules(RawClient ada, RawClient bob) throws IOException {
		for (String function : List.of("by_role", "by_authority", "by_standard", "by_template", "wrapped")) {
			ada.send("{call,'Bank'," + function + ",[]}").expect("{reply,ok}");
			bob.send("{call,'Bank'," + function + ",[]}").expectError("protocol 403");
		}
		bob.send("{call,'Bank',masked,[]}").expect("{reply,<<\"***\">>}");
	}

	private static void guardsReturnedObjects(RawClient ada, RawClient bob, String... functions) throws IOException {
		for (String function : functions) {
			ada.send("{call,'Bank'," + function + ",[]}").expect("{reply,#{balance => 7}}");
			bob.send("{call,'Bank'," + function + ",[]}").expectError("protocol 403");
		}
	}

	@Retention(RetentionPolicy.RUNTIME)
	@PreAuthorize("hasRole('{value}')")
	@interface Needs {

		String value();

	}

	@Retention(RetentionPolicy.RUNTIME)
	@CurrentSecurityContext(expression = "@manners.greet(authentication.{value})")
	@interface Greeted {

		String value();

	}

	@Retention(RetentionPolicy.RUNTIME)
	@interface Closed {

	}

	public static class Account {

		@PreAuthorize("hasRole('CLERK')")
		public int getBalance() {
			return 7;
		}

	}

	@BertModule
	static class Bank {

		@BertFunction
		List<String> who(@CurrentSecurityContext(expression = "authentication.name") String user,
				SecurityContext context, Optional<Principal> principal, @Greeted("name") String greeting) {
			return List.of(user, context.getAuthentication().getName(),
					principal.map(Principal::getName).orElse("nobody"), greeting);
		}

		@BertFunction
		Mono<String> whoLater(Mono<Principal> principal) {
			return principal.map(Principal::getName);
		}

		@BertFunction
		int nameLength(@AuthenticationPrincipal(expression = "3") int length) {
			return length;
		}

		@BertFunction
		@PreAuthorize("hasRole('CLERK')")
		void byRole() {
		}

		@BertFunction
		@Secured("GROUP_CLERK")
		void byAuthority() {
		}

		@BertFunction
		@RolesAllowed("CLERK")
		void byStandard() {
		}

		@BertFunction
		@Needs("CLERK")
		void byTemplate() {
		}

		@BertFunction
		void wrapped(Principal caller) {
			if (!caller.getName().equals("ada")) {
				throw new IllegalStateException(new AccessDeniedException("not for " + caller.getName()));
			}
		}

		@BertFunction
		@PreAuthorize("hasRole('CLERK')")
		@HandleAuthorizationDenied(handlerClass = Mask.class)
		String masked() {
			return "secret";
		}

		@BertFunction
		@PreAuthorize("isAuthenticated()")
		@Closed
		void closed() {
		}

		@BertFunction
		@AuthorizeReturnObject
		Account account() {
			return new Account();
		}

		@BertFunction
		@AuthorizeReturnObject
		Mono<Account> accountLater() {
			return Mono.delay(Duration.ofMillis(1)).thenReturn(new Account());
		}

		@BertFunction
		@AuthorizeReturnObject
		Flux<Account> accounts() {
			return accountLater().flux();
		}

		@BertFunction
		@AuthorizeReturnObject
		CompletionStage<Account> accountToCome() {
			return accountLater().toFuture();
		}

		@BertFunction
		@AuthorizeReturnObject
		Callable<Account> accountToCall() {
			return Account::new;
		}

		@BertFunction
		@PostFilter("filterObject == authentication.name")
		Flux<String> names() {
			return Flux.just("ada", "bob");
		}

		@BertFunction
		@PostAuthorize("returnObject == authentication.name")
		Mono<String> nameLater(String name) {
			return Mono.just(name);
		}

	}

	public static class Manners {

		public String greet(String name) {
			return "Dear " + name;
		}

	}

	static class Mask implements MethodAuthorizationDeniedHandler {

		@Override
		public Object handleDeniedInvocation(MethodInvocation invocation, AuthorizationResult result) {
			return "***";
		}

	}

	static class Rules {

		@Bean
		static RoleHierarchy roles() {
			return RoleHierarchyImpl.fromHierarchy("GROUP_BOSS > GROUP_CLERK");
		}

		@Bean
		static GrantedAuthorityDefaults prefix() {
			return new GrantedAuthorityDefaults("GROUP_");
		}

		@Bean
		static AnnotationTemplateExpressionDefaults templates() {
			return new AnnotationTemplateExpressionDefaults();
		}

		@Bean
		@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
		static Advisor closedDoors() {
			return new AuthorizationManagerBeforeMethodInterceptor(
					AnnotationMatchingPointcut.forMethodAnnotation(Closed.class),
					(caller, invocation) -> new AuthorizationDecision(false));
		}

		@Bean
		Manners manners() {
			return new Manners();
		}

		@Bean
		Mask mask() {
			return new Mask();
		}

	}

	@EnableMethodSecurity
	static class Blocking extends Rules {

		/** Keeps its contexts apart from {@code SecurityContextHolder}'s. */
		@Bean
		static SecurityContextHolderStrategy ownHolder() {
			ThreadLocal<SecurityContext> contexts = ThreadLocal.withInitial(SecurityContextImpl::new);
			return new SecurityContextHolderStrategy() {

				@Override
				public void clearContext() {
					contexts.remove();
				}

				@Override
				public SecurityContext getContext() {
					return contexts.get();
				}

				@Override
				public void setContext(SecurityContext context) {
					contexts.set(context);
				}

				@Override
				public SecurityContext createEmptyContext() {
					return new SecurityContextImpl();
				}

			};
		}

	}

	@EnableReactiveMethodSecurity
	static class Reactive extends Rules {

		/** Reactive method security knows a hierarchy only through its handler. */
		@Bean
		@SuppressWarnings("deprecation")
		static MethodSecurityExpressionHandler expressions(RoleHierarchy roles) {
			DefaultMethodSecurityExpressionHandler handler = new DefaultMethodSecurityExpressionHandler();
			handler.setDefaultRolePrefix("GROUP_");
			handler.setRoleHierarchy(roles);
			return handler;
		}

	}

}
