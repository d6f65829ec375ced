package io.bertgateway.spring.internal.security;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

import org.aopalliance.aop.Advice;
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
import org.springframework.core.KotlinDetector;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.security.access.prepost.PreFilter;
import org.springframework.security.authorization.method.AuthorizeReturnObjectMethodInterceptor;

import io.bertgateway.spring.internal.function.KotlinSignatures;

/**
 * Makes sure that a function's security annotations are enforced. The application's own
 * method security does it where it can. Where that is off, or is the reactive kind and
 * the method is not, Spring Security's interceptors are applied here instead.
 */
public final class MethodSecurity {

	private static final String REACTIVE_CONFIGURATION = "_reactiveMethodSecurityConfiguration";

	private static final AuthorizeReturnObjectMethodInterceptor RETURN_OBJECT = new AuthorizeReturnObjectMethodInterceptor();

	private final FallbackAdvisors fallback;

	private final boolean reactiveOnly;

	public MethodSecurity(ApplicationContext context) {
		this.reactiveOnly = context.containsBean(REACTIVE_CONFIGURATION);
		this.fallback = new FallbackAdvisors(context);
	}

	/**
	 * Returns the way to call a method.
	 * @param declared the method as the bean's own class declares it
	 * @param joinpoint calls it on the bean, or on the target behind the bean
	 */
	public Invoker invokerFor(Object bean, Method declared, Joinpoint joinpoint) {
		boolean unfit = isUnfit(declared, appliedTo(bean, declared));
		List<Object> needed = new ArrayList<>(standInsFor(bean, declared));
		if (!unfit) {
			return needed.isEmpty() ? (arguments) -> joinpoint.invoke(bean, arguments)
					: (arguments) -> new Invocation(bean, bean, declared, arguments, needed, joinpoint).proceed();
		}
		needed.addAll(otherAdviceOf(bean, declared));
		TargetSource targets = ((Advised) bean).getTargetSource();
		return (arguments) -> new Invocation(bean, Objects.requireNonNull(targets.getTarget()), declared, arguments,
				needed, joinpoint)
			.proceed();
	}

	/**
	 * Returns what applies {@code @AuthorizeReturnObject} to each value of a method, if
	 * the application does not.
	 * @param deferred whether the method returns a holder of its values, such as a future
	 */
	public @Nullable Function<Object, @Nullable Object> guardFor(Object bean, Method declared, boolean deferred) {
		List<PointcutAdvisor> applied = appliedTo(bean, declared);
		// Spring Security looks into no holder but a publisher.
		boolean done = applied.stream().anyMatch(MethodSecurity::guardsReturnObjects) && !isUnfit(declared, applied)
				&& (!deferred || Publisher.class.isAssignableFrom(declared.getReturnType())
						|| KotlinDetector.isSuspendingFunction(declared));
		return (!done && matches(RETURN_OBJECT, declared, AopUtils.getTargetClass(bean))) ? this.fallback::guard : null;
	}

	/**
	 * Tells whether advice that is applied here may read a method's arguments. It runs
	 * before Kotlin fills in defaults, and would see null in their place.
	 */
	public boolean readsArguments(Object bean, Method declared) {
		if (isUnfit(declared, appliedTo(bean, declared)) && !otherAdviceOf(bean, declared).isEmpty()) {
			return true;
		}
		// An expression reaches arguments only through a variable, which starts with #.
		return !standInsFor(bean, declared).isEmpty() && Stream.of(declared, AopUtils.getTargetClass(bean))
			.flatMap((place) -> MergedAnnotations.from(place, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream())
			.filter((annotation) -> !annotation.getType().getName().equals("kotlin.Metadata"))
			.anyMatch((annotation) -> PreFilter.class.equals(annotation.getType())
					|| annotation.synthesize().toString().contains("#"));
	}

	// Each annotation has an advisor of its own, and the application may have only some.
	private List<Advice> standInsFor(Object bean, Method declared) {
		List<PointcutAdvisor> applied = appliedTo(bean, declared);
		return this.fallback.advisors(isReactive(declared))
			.stream()
			.filter((advisor) -> matches(advisor, declared, AopUtils.getTargetClass(bean)))
			.filter((advisor) -> isUnfit(declared, applied)
					|| applied.stream().noneMatch((other) -> other.getPointcut().equals(advisor.getPointcut())))
			.map(Advisor::getAdvice)
			.toList();
	}

	private List<Object> otherAdviceOf(Object bean, Method declared) {
		ProxyFactory others = new ProxyFactory();
		Arrays.stream(((Advised) bean).getAdvisors())
			.filter((advisor) -> !(advisor instanceof PointcutAdvisor pointed && isStandard(pointed)))
			.forEach(others::addAdvisor);
		return others.getInterceptorsAndDynamicInterceptionAdvice(declared, AopUtils.getTargetClass(bean));
	}

	private List<PointcutAdvisor> appliedTo(Object bean, Method method) {
		return Arrays.stream((bean instanceof Advised proxy) ? proxy.getAdvisors() : new Advisor[0])
			.filter(PointcutAdvisor.class::isInstance)
			.map(PointcutAdvisor.class::cast)
			.filter((advisor) -> isStandard(advisor) && matches(advisor, method, AopUtils.getTargetClass(bean)))
			.toList();
	}

	private boolean isUnfit(Method method, List<PointcutAdvisor> applied) {
		return this.reactiveOnly && !applied.isEmpty() && !isReactive(method);
	}

	private static boolean isReactive(Method method) {
		return Publisher.class.isAssignableFrom(method.getReturnType()) || KotlinDetector.isSuspendingFunction(method)
				|| KotlinSignatures.isFlow(method.getReturnType());
	}

	/**
	 * Tells whether an advisor serves one of Spring Security's annotations. One for an
	 * annotation of the application's own has no stand-in here, and must never be left
	 * out.
	 */
	private boolean isStandard(PointcutAdvisor advisor) {
		return guardsReturnObjects(advisor)
				|| advisor.getClass().getSimpleName().equals("MethodSecurityMetadataSourceAdvisor")
				|| this.fallback.advisors(false)
					.stream()
					.anyMatch((own) -> own.getPointcut().equals(advisor.getPointcut()));
	}

	private static boolean guardsReturnObjects(Advisor advisor) {
		return advisor.getClass().getName().startsWith("org.springframework.security.")
				&& advisor.getAdvice() instanceof AuthorizeReturnObjectMethodInterceptor;
	}

	private static boolean matches(PointcutAdvisor advisor, Method method, Class<?> type) {
		return advisor.getPointcut().getClassFilter().matches(type)
				&& advisor.getPointcut().getMethodMatcher().matches(method, type);
	}

	/** Calls one method with its guards. */
	@FunctionalInterface
	public interface Invoker {

		@Nullable Object invoke(@Nullable Object[] arguments) throws Throwable;

	}

	/** Calls one method of an object. */
	@FunctionalInterface
	public interface Joinpoint {

		@Nullable Object invoke(Object target, @Nullable Object[] arguments) throws Throwable;

	}

	private static final class Invocation extends ReflectiveMethodInvocation {

		private final Joinpoint joinpoint;

		Invocation(Object proxy, Object target, Method method, @Nullable Object[] arguments, List<Object> interceptors,
				Joinpoint joinpoint) {
			super(proxy, target, method, arguments, AopUtils.getTargetClass(proxy), interceptors);
			this.joinpoint = joinpoint;
		}

		@Override
		protected @Nullable Object invokeJoinpoint() throws Throwable {
			return this.joinpoint.invoke(Objects.requireNonNull(getThis()), getArguments());
		}

	}

}
