package io.bertgateway.spring.internal.security;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.aop.Advisor;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.framework.ReflectiveMethodInvocation;
import org.springframework.aop.support.AopUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.authorization.method.AuthorizationAdvisor;
import org.springframework.security.authorization.method.AuthorizationManagerAfterMethodInterceptor;
import org.springframework.security.authorization.method.AuthorizationManagerBeforeMethodInterceptor;
import org.springframework.security.authorization.method.PostAuthorizeAuthorizationManager;
import org.springframework.security.authorization.method.PostFilterAuthorizationMethodInterceptor;
import org.springframework.security.authorization.method.PreAuthorizeAuthorizationManager;
import org.springframework.security.authorization.method.PreFilterAuthorizationMethodInterceptor;
import org.springframework.util.ClassUtils;

/**
 * Makes sure that a function's security annotations are enforced. The application's own
 * method security does it where it can. Where that is off, or is the reactive kind and
 * the method is not, Spring Security's interceptors are applied here instead.
 */
public final class MethodSecurity {

	private static final String REACTIVE_CONFIGURATION = "_reactiveMethodSecurityConfiguration";

	private final List<AuthorizationAdvisor> advisors = new ArrayList<>();

	private final boolean reactiveOnly;

	public MethodSecurity(ApplicationContext context) {
		this.reactiveOnly = context.containsBean(REACTIVE_CONFIGURATION);
		MethodSecurityExpressionHandler expressions = context.getBeanProvider(MethodSecurityExpressionHandler.class)
			.getIfUnique(() -> {
				DefaultMethodSecurityExpressionHandler handler = new DefaultMethodSecurityExpressionHandler();
				handler.setApplicationContext(context);
				return handler;
			});
		PreFilterAuthorizationMethodInterceptor preFilter = new PreFilterAuthorizationMethodInterceptor();
		preFilter.setExpressionHandler(expressions);
		PreAuthorizeAuthorizationManager before = new PreAuthorizeAuthorizationManager();
		before.setExpressionHandler(expressions);
		PostAuthorizeAuthorizationManager after = new PostAuthorizeAuthorizationManager();
		after.setExpressionHandler(expressions);
		PostFilterAuthorizationMethodInterceptor postFilter = new PostFilterAuthorizationMethodInterceptor();
		postFilter.setExpressionHandler(expressions);
		Collections.addAll(this.advisors, preFilter, AuthorizationManagerBeforeMethodInterceptor.preAuthorize(before),
				AuthorizationManagerBeforeMethodInterceptor.secured());
		if (ClassUtils.isPresent("jakarta.annotation.security.RolesAllowed", getClass().getClassLoader())) {
			this.advisors.add(AuthorizationManagerBeforeMethodInterceptor.jsr250());
		}
		Collections.addAll(this.advisors, AuthorizationManagerAfterMethodInterceptor.postAuthorize(after), postFilter);
	}

	/**
	 * Returns the way to call a method.
	 * @param declared the method as the bean's own class declares it
	 * @param invocable the same on the bean, which may be a proxy
	 */
	public Invoker invokerFor(Object bean, Method declared, Method invocable) {
		Class<?> type = AopUtils.getTargetClass(bean);
		List<Advisor> applied = Arrays.stream((bean instanceof Advised proxy) ? proxy.getAdvisors() : new Advisor[0])
			.filter((advisor) -> isSecurity(advisor) && matches((PointcutAdvisor) advisor, declared, type))
			.toList();
		boolean unfit = !applied.isEmpty() && this.reactiveOnly
				&& !Publisher.class.isAssignableFrom(declared.getReturnType());
		// Each annotation has an advisor of its own order, and the application may have
		// only some.
		List<Object> needed = new ArrayList<>(this.advisors.stream()
			.filter((advisor) -> matches(advisor, declared, type))
			.filter((advisor) -> unfit || applied.stream()
				.noneMatch((other) -> other instanceof Ordered ordered && ordered.getOrder() == advisor.getOrder()))
			.map(Advisor::getAdvice)
			.toList());
		if (needed.isEmpty()) {
			return (arguments) -> {
				try {
					return invocable.invoke(bean, arguments);
				}
				catch (InvocationTargetException ex) {
					throw ex.getTargetException();
				}
			};
		}
		if (!unfit) {
			return (arguments) -> new Invocation(bean, bean, invocable, arguments, type, needed).proceed();
		}
		ProxyFactory others = new ProxyFactory();
		Arrays.stream(((Advised) bean).getAdvisors())
			.filter((advisor) -> !isSecurity(advisor))
			.forEach(others::addAdvisor);
		needed.addAll(others.getInterceptorsAndDynamicInterceptionAdvice(declared, type));
		TargetSource targets = ((Advised) bean).getTargetSource();
		return (arguments) -> new Invocation(bean, targets.getTarget(), declared, arguments, type, needed).proceed();
	}

	// Spring Security's configuration hides its advisors in wrappers of its own.
	private static boolean isSecurity(Advisor advisor) {
		return advisor instanceof AuthorizationAdvisor || (advisor instanceof PointcutAdvisor
				&& advisor.getClass().getName().startsWith("org.springframework.security."));
	}

	private static boolean matches(PointcutAdvisor advisor, Method method, Class<?> type) {
		return advisor.getPointcut().getClassFilter().matches(type)
				&& advisor.getPointcut().getMethodMatcher().matches(method, type);
	}

	/** Calls one method. */
	@FunctionalInterface
	public interface Invoker {

		@Nullable Object invoke(@Nullable Object[] arguments) throws Throwable;

	}

	private static final class Invocation extends ReflectiveMethodInvocation {

		Invocation(Object proxy, @Nullable Object target, Method method, @Nullable Object[] arguments, Class<?> type,
				List<Object> interceptors) {
			super(proxy, target, method, arguments, type, interceptors);
		}

	}

}
