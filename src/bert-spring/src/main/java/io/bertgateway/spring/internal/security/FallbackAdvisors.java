package io.bertgateway.spring.internal.security;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.security.access.PermissionEvaluator;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authorization.AuthoritiesAuthorizationManager;
import org.springframework.security.authorization.AuthorizationEventPublisher;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.method.AuthorizationAdvisor;
import org.springframework.security.authorization.method.AuthorizationAdvisorProxyFactory;
import org.springframework.security.authorization.method.AuthorizationAdvisorProxyFactory.TargetVisitor;
import org.springframework.security.authorization.method.AuthorizationManagerAfterMethodInterceptor;
import org.springframework.security.authorization.method.AuthorizationManagerAfterReactiveMethodInterceptor;
import org.springframework.security.authorization.method.AuthorizationManagerBeforeMethodInterceptor;
import org.springframework.security.authorization.method.AuthorizeReturnObjectMethodInterceptor;
import org.springframework.security.authorization.method.Jsr250AuthorizationManager;
import org.springframework.security.authorization.method.PostAuthorizeAuthorizationManager;
import org.springframework.security.authorization.method.PostAuthorizeReactiveAuthorizationManager;
import org.springframework.security.authorization.method.PostFilterAuthorizationMethodInterceptor;
import org.springframework.security.authorization.method.PostFilterAuthorizationReactiveMethodInterceptor;
import org.springframework.security.authorization.method.PreAuthorizeAuthorizationManager;
import org.springframework.security.authorization.method.PreFilterAuthorizationMethodInterceptor;
import org.springframework.security.authorization.method.SecuredAuthorizationManager;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.annotation.AnnotationTemplateExpressionDefaults;
import org.springframework.util.ClassUtils;

/**
 * Spring Security's interceptors, set up with the application's beans as
 * {@code @EnableMethodSecurity} would set them up.
 */
final class FallbackAdvisors {

	private final List<AuthorizationAdvisor> blocking = new ArrayList<>();

	private final List<AuthorizationAdvisor> reactive = new ArrayList<>();

	private final AuthorizationAdvisorProxyFactory proxies;

	FallbackAdvisors(ApplicationContext context) {
		String rolePrefix = isPresent("org.springframework.security.config.core.GrantedAuthorityDefaults")
				? Configured.rolePrefix(context) : null;
		RoleHierarchy roles = context.getBeanProvider(RoleHierarchy.class).getIfUnique();
		MethodSecurityExpressionHandler expressions = expressions(context, roles, rolePrefix);
		addChecksOfArguments(context, expressions);
		addChecksOfRoles(roles, rolePrefix);
		this.reactive.addAll(this.blocking);
		addChecksOfResults(context, expressions);
		context.getBeanProvider(AuthorizationEventPublisher.class).ifUnique(this::publishTo);
		List<AuthorizationAdvisor> ofObjects = new ArrayList<>(this.blocking);
		ofObjects.add(new AuthorizeReturnObjectMethodInterceptor());
		this.proxies = new AuthorizationAdvisorProxyFactory(ofObjects);
		this.proxies.setTargetVisitor(TargetVisitor.of(
				Stream
					.concat(context.getBeanProvider(TargetVisitor.class).orderedStream(),
							Stream.of(TargetVisitor.defaultsSkipValueTypes()))
					.toArray(TargetVisitor[]::new)));
	}

	// Spring Security's own configuration still calls these setters, in this order.
	@SuppressWarnings("deprecation")
	private static MethodSecurityExpressionHandler expressions(ApplicationContext context,
			@Nullable RoleHierarchy roles, @Nullable String rolePrefix) {
		MethodSecurityExpressionHandler own = context.getBeanProvider(MethodSecurityExpressionHandler.class)
			.getIfUnique();
		if (own != null) {
			return own;
		}
		DefaultMethodSecurityExpressionHandler handler = new DefaultMethodSecurityExpressionHandler();
		handler.setApplicationContext(context);
		if (rolePrefix != null) {
			handler.setDefaultRolePrefix(rolePrefix);
		}
		if (roles != null) {
			handler.setRoleHierarchy(roles);
		}
		if (isPresent("org.springframework.security.authorization.AuthorizationManagerFactory")) {
			SinceSeven.setManagers(context, handler);
		}
		context.getBeanProvider(PermissionEvaluator.class).ifUnique(handler::setPermissionEvaluator);
		return handler;
	}

	private void addChecksOfArguments(ApplicationContext context, MethodSecurityExpressionHandler expressions) {
		PreFilterAuthorizationMethodInterceptor filter = new PreFilterAuthorizationMethodInterceptor();
		filter.setExpressionHandler(expressions);
		PreAuthorizeAuthorizationManager manager = new PreAuthorizeAuthorizationManager();
		manager.setExpressionHandler(expressions);
		manager.setApplicationContext(context);
		context.getBeanProvider(AnnotationTemplateExpressionDefaults.class).ifUnique((templates) -> {
			filter.setTemplateDefaults(templates);
			manager.setTemplateDefaults(templates);
		});
		Collections.addAll(this.blocking, filter, AuthorizationManagerBeforeMethodInterceptor.preAuthorize(manager));
	}

	private void addChecksOfRoles(@Nullable RoleHierarchy roles, @Nullable String rolePrefix) {
		AuthoritiesAuthorizationManager authorities = new AuthoritiesAuthorizationManager();
		if (roles != null) {
			authorities.setRoleHierarchy(roles);
		}
		SecuredAuthorizationManager secured = new SecuredAuthorizationManager();
		secured.setAuthoritiesAuthorizationManager(authorities);
		this.blocking.add(AuthorizationManagerBeforeMethodInterceptor.secured(secured));
		if (isPresent("jakarta.annotation.security.RolesAllowed")) {
			Jsr250AuthorizationManager allowed = new Jsr250AuthorizationManager();
			allowed.setAuthoritiesAuthorizationManager(authorities);
			if (rolePrefix != null) {
				allowed.setRolePrefix(rolePrefix);
			}
			this.blocking.add(AuthorizationManagerBeforeMethodInterceptor.jsr250(allowed));
		}
	}

	private void addChecksOfResults(ApplicationContext context, MethodSecurityExpressionHandler expressions) {
		PostAuthorizeAuthorizationManager manager = new PostAuthorizeAuthorizationManager();
		manager.setExpressionHandler(expressions);
		manager.setApplicationContext(context);
		PostFilterAuthorizationMethodInterceptor filter = new PostFilterAuthorizationMethodInterceptor();
		filter.setExpressionHandler(expressions);
		PostAuthorizeReactiveAuthorizationManager reactiveManager = new PostAuthorizeReactiveAuthorizationManager(
				expressions);
		reactiveManager.setApplicationContext(context);
		PostFilterAuthorizationReactiveMethodInterceptor reactiveFilter = new PostFilterAuthorizationReactiveMethodInterceptor(
				expressions);
		context.getBeanProvider(AnnotationTemplateExpressionDefaults.class).ifUnique((templates) -> {
			manager.setTemplateDefaults(templates);
			filter.setTemplateDefaults(templates);
			reactiveManager.setTemplateDefaults(templates);
			reactiveFilter.setTemplateDefaults(templates);
		});
		Collections.addAll(this.blocking, AuthorizationManagerAfterMethodInterceptor.postAuthorize(manager), filter);
		Collections.addAll(this.reactive,
				AuthorizationManagerAfterReactiveMethodInterceptor.postAuthorize(reactiveManager), reactiveFilter);
	}

	private void publishTo(AuthorizationEventPublisher events) {
		for (AuthorizationAdvisor advisor : this.blocking) {
			if (advisor instanceof AuthorizationManagerBeforeMethodInterceptor before) {
				before.setAuthorizationEventPublisher(events);
			}
			else if (advisor instanceof AuthorizationManagerAfterMethodInterceptor after) {
				after.setAuthorizationEventPublisher(events);
			}
		}
	}

	private static boolean isPresent(String className) {
		return ClassUtils.isPresent(className, FallbackAdvisors.class.getClassLoader());
	}

	/**
	 * Returns one advisor for each annotation, in order.
	 * @param reactive whether to judge the values of a publisher and not the publisher
	 */
	List<AuthorizationAdvisor> advisors(boolean reactive) {
		return reactive ? this.reactive : this.blocking;
	}

	/** Returns an object whose own methods are guarded. */
	@Nullable Object guard(Object result) {
		return this.proxies.proxy(result);
	}

	private static final class Configured {

		static @Nullable String rolePrefix(ApplicationContext context) {
			GrantedAuthorityDefaults defaults = context.getBeanProvider(GrantedAuthorityDefaults.class).getIfUnique();
			return (defaults != null) ? defaults.getRolePrefix() : null;
		}

	}

	private static final class SinceSeven {

		static void setManagers(ApplicationContext context, DefaultMethodSecurityExpressionHandler handler) {
			context
				.<AuthorizationManagerFactory<MethodInvocation>>getBeanProvider(
						ResolvableType.forClassWithGenerics(AuthorizationManagerFactory.class, MethodInvocation.class))
				.ifUnique(handler::setAuthorizationManagerFactory);
		}

	}

}
