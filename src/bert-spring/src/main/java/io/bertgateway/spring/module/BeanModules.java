package io.bertgateway.spring.module;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;

import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Description;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

import io.bertgateway.jackson.BertMapper;
import io.bertgateway.rpc.BertError;
import io.bertgateway.rpc.module.ExceptionMapper;
import io.bertgateway.rpc.module.FunctionList;
import io.bertgateway.rpc.module.RpcModule;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.annotation.BertExceptionHandler;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.spring.annotation.BertModuleAdvice;
import io.bertgateway.spring.internal.function.WireNames;
import io.bertgateway.spring.internal.security.Identities;

/**
 * Finds the modules among an application's beans. Every method is checked here, so a
 * wrong declaration gives a {@link BertConfigurationException} and not a failing call.
 */
public final class BeanModules {

	private static final String PREDICATE_SUFFIX = "_pred";

	private final ApplicationContext context;

	private final BertMapper mapper;

	private final FunctionFactory functions;

	private final ExceptionHandlers handlers = new ExceptionHandlers();

	public BeanModules(ApplicationContext context, BertMapper mapper) {
		this.context = context;
		this.mapper = mapper;
		this.functions = new FunctionFactory(context, mapper);
		List<Object> advice = new ArrayList<>(context.getBeansWithAnnotation(BertModuleAdvice.class).values());
		AnnotationAwareOrderComparator.sort(advice);
		advice.forEach((bean) -> this.handlers.add(null, bean));
	}

	/** Returns the {@link BertModule} beans by their names on the wire. */
	public Map<String, RpcModule> annotated() {
		Map<String, RpcModule> modules = new TreeMap<>();
		Map<String, String> beanNames = new HashMap<>();
		Map<String, Class<?>> replaced = ReplacedModules.in(this.context);
		Set<String> candidates = new LinkedHashSet<>(List.of(this.context.getBeanNamesForAnnotation(BertModule.class)));
		candidates.addAll(replaced.keySet());
		for (String beanName : candidates) {
			if (ScopedProxyUtils.isScopedTarget(beanName)) {
				continue;
			}
			Object bean = this.context.getBean(beanName);
			Class<?> type = replaced.getOrDefault(beanName, ClassUtils.getUserClass(AopUtils.getTargetClass(bean)));
			BertModule declared = Objects.requireNonNull(
					replaced.containsKey(beanName) ? AnnotatedElementUtils.findMergedAnnotation(type, BertModule.class)
							: this.context.findAnnotationOnBean(beanName, BertModule.class));
			String name = declared.name().isEmpty() ? type.getSimpleName() : declared.name();
			String other = beanNames.put(name, beanName);
			if (other != null) {
				throw new BertConfigurationException(
						"The beans '" + other + "' and '" + beanName + "' are both the module " + name,
						"Give one of them another name in @BertModule");
			}
			modules.put(name, annotated(name, descriptionOf(type), bean, type));
		}
		return modules;
	}

	/** Returns {@code Bert}, BertGate's module for trying a connection out. */
	public RpcModule builtIn() {
		return annotated("Bert", "", new BuiltInModule(), BuiltInModule.class);
	}

	private RpcModule annotated(String name, String description, Object bean, Class<?> type) {
		Map<Method, BertFunction> methods = MethodIntrospector.selectMethods(type,
				(MethodIntrospector.MetadataLookup<BertFunction>) (method) -> AnnotatedElementUtils
					.findMergedAnnotation(method, BertFunction.class));
		if (methods.isEmpty()) {
			throw new BertConfigurationException("The module " + name + " (" + type.getName() + ") has no function",
					"Annotate a method with @BertFunction");
		}
		boolean replaced = !type.isAssignableFrom(AopUtils.getTargetClass(bean));
		List<BeanFunction> found = new ArrayList<>();
		methods.forEach((method, annotation) -> {
			if (!replaced || ClassUtils.hasMethod(bean.getClass(), method.getName(), method.getParameterTypes())) {
				found.addAll(this.functions.create(new FunctionMethod(bean, type, method),
						annotation.value().isEmpty() ? WireNames.of(method) : annotation.value(), annotation.blocking(),
						descriptionOf(method), description));
			}
		});
		return module(name, bean, found);
	}

	private static String descriptionOf(AnnotatedElement element) {
		Description description = AnnotatedElementUtils.findMergedAnnotation(element, Description.class);
		return (description != null) ? description.value() : "";
	}

	/**
	 * Returns some public methods of any bean as a module.
	 * @param functions each as {@code name} or {@code name/arity}, with the name in snake
	 * case
	 */
	public RpcModule named(String name, String beanName, List<String> functions) {
		if (!this.context.containsBean(beanName)) {
			throw new BertConfigurationException(
					"The module " + name + " names the bean '" + beanName + "', which does not exist",
					"Correct its 'bean', or define that bean");
		}
		Object bean = this.context.getBean(beanName);
		Class<?> type = AopUtils.isJdkDynamicProxy(bean) ? bean.getClass() : AopUtils.getTargetClass(bean);
		List<Method> methods = MethodIntrospector
			.selectMethods(type,
					(ReflectionUtils.MethodFilter) (method) -> Modifier.isPublic(method.getModifiers())
							&& !Modifier.isStatic(method.getModifiers()) && !ReflectionUtils.isObjectMethod(method))
			.stream()
			// A library's class may be closed to reflection, while the type that it
			// implements is not.
			.map((method) -> method.trySetAccessible() ? method
					: ClassUtils.getPubliclyAccessibleMethodIfPossible(method, type))
			.filter(Method::trySetAccessible)
			.toList();
		FunctionList listed = FunctionList.of(functions);
		List<BeanFunction> found = new ArrayList<>();
		List<String> available = new ArrayList<>();
		for (Method method : methods) {
			FunctionMethod inspected = new FunctionMethod(bean, AopUtils.getTargetClass(bean), method);
			List<Integer> arities = this.functions.aritiesOf(inspected);
			arities.forEach((arity) -> available.add(WireNames.of(method) + "/" + arity));
			// The name that Kotlin's compiler has mangled may be listed too.
			for (String function : new TreeSet<>(List.of(WireNames.of(method), WireNames.of(method.getName())))) {
				String base = function.endsWith(PREDICATE_SUFFIX)
						? function.substring(0, function.length() - PREDICATE_SUFFIX.length()) : function;
				IntPredicate wanted = (arity) -> listed.contains(function, arity) || listed.contains(base, arity);
				if (arities.stream().anyMatch(wanted::test)) {
					this.functions.create(inspected, function, true, "", "")
						.stream()
						.filter((created) -> wanted.test(created.arity()))
						.forEach(found::add);
				}
			}
		}
		for (String entry : functions) {
			FunctionList one = FunctionList.of(List.of(entry));
			if (found.stream().noneMatch((function) -> one.contains(function.name(), function.arity()))) {
				throw new BertConfigurationException("The module " + name + " lists the function " + entry
						+ ", which the bean '" + beanName + "' lacks", "Choose among " + new TreeSet<>(available));
			}
		}
		return listed.restrict(module(name, bean, found));
	}

	private RpcModule module(String name, Object bean, List<BeanFunction> functions) {
		this.handlers.add(name, bean);
		return new BeanModule(name, functions, PREDICATE_SUFFIX, new ErlangTypes(this.mapper));
	}

	/**
	 * Returns the mapper for method security and for all {@link BertExceptionHandler}
	 * methods.
	 */
	public ExceptionMapper exceptionMapper() {
		return (exception, call) -> {
			BertError refusal = Identities.mapRefusal(exception, call);
			BertError error = (refusal != null) ? refusal : this.handlers.map(exception, call);
			// Only a denial is looked for among the causes: a failed login there is the
			// function's own, and a 401 would say that the function has not run.
			return (error != null) ? error
					: ExceptionHandlers.withCauses(exception)
						.stream()
						.filter(AccessDeniedException.class::isInstance)
						.findFirst()
						.map((denial) -> Identities.mapRefusal(denial, call))
						.orElse(null);
		};
	}

}
