package io.bertgateway.spring.module;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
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
import io.bertgateway.spring.internal.security.Identities;

/**
 * Finds the modules among an application's beans. Every method is checked here, so a
 * wrong declaration gives a {@link BertConfigurationException} and not a failing call.
 */
public final class BeanModules {

	private static final String PREDICATE_SUFFIX = "_pred";

	private final ApplicationContext context;

	private final FunctionFactory functions;

	private final ExceptionHandlers handlers = new ExceptionHandlers();

	public BeanModules(ApplicationContext context, BertMapper mapper) {
		this.context = context;
		this.functions = new FunctionFactory(context, mapper);
		List<Object> advice = new ArrayList<>(context.getBeansWithAnnotation(BertModuleAdvice.class).values());
		AnnotationAwareOrderComparator.sort(advice);
		advice.forEach((bean) -> this.handlers.add(null, bean));
	}

	/** Returns the {@link BertModule} beans by their names on the wire. */
	public Map<String, RpcModule> annotated() {
		Map<String, RpcModule> modules = new TreeMap<>();
		Map<String, String> beanNames = new HashMap<>();
		this.context.getBeansWithAnnotation(BertModule.class).forEach((beanName, bean) -> {
			if (ScopedProxyUtils.isScopedTarget(beanName)) {
				return;
			}
			String declared = Objects.requireNonNull(this.context.findAnnotationOnBean(beanName, BertModule.class))
				.name();
			String name = declared.isEmpty() ? ClassUtils.getUserClass(AopUtils.getTargetClass(bean)).getSimpleName()
					: declared;
			String other = beanNames.put(name, beanName);
			if (other != null) {
				throw new BertConfigurationException(
						"The beans '" + other + "' and '" + beanName + "' are both the module " + name,
						"Give one of them another name in @BertModule");
			}
			modules.put(name, annotated(name, bean));
		});
		return modules;
	}

	/** Returns {@code Bert}, BertGate's module for trying a connection out. */
	public RpcModule builtIn() {
		return annotated("Bert", new BuiltInModule());
	}

	private RpcModule annotated(String name, Object bean) {
		Class<?> type = AopUtils.getTargetClass(bean);
		List<BeanFunction> found = new ArrayList<>();
		MethodIntrospector
			.selectMethods(type,
					(MethodIntrospector.MetadataLookup<BertFunction>) (method) -> AnnotatedElementUtils
						.findMergedAnnotation(method, BertFunction.class))
			.forEach((method,
					annotation) -> found.add(this.functions.create(bean, method,
							annotation.value().isEmpty() ? WireNames.of(method.getName()) : annotation.value(),
							annotation.blocking())));
		if (found.isEmpty()) {
			throw new BertConfigurationException("The module " + name + " (" + type.getName() + ") has no function",
					"Annotate a method with @BertFunction");
		}
		return module(name, bean, found);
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
		for (Method method : methods) {
			String function = WireNames.of(method.getName());
			String base = function.endsWith(PREDICATE_SUFFIX)
					? function.substring(0, function.length() - PREDICATE_SUFFIX.length()) : function;
			int arity = Parameters.arityOf(method);
			if (listed.contains(function, arity) || listed.contains(base, arity)) {
				found.add(this.functions.create(bean, method, function, true));
			}
		}
		for (String entry : functions) {
			FunctionList one = FunctionList.of(List.of(entry));
			if (found.stream().noneMatch((function) -> one.contains(function.name(), function.arity()))) {
				throw new BertConfigurationException(
						"The module " + name + " lists the function " + entry + ", which the bean '" + beanName
								+ "' lacks",
						"Choose among " + methods.stream()
							.map((method) -> WireNames.of(method.getName()) + "/" + Parameters.arityOf(method))
							.sorted()
							.distinct()
							.toList());
			}
		}
		return listed.restrict(module(name, bean, found));
	}

	private RpcModule module(String name, Object bean, List<BeanFunction> functions) {
		this.handlers.add(name, bean);
		return new BeanModule(name, functions, PREDICATE_SUFFIX);
	}

	/**
	 * Returns the mapper for method security and for all {@link BertExceptionHandler}
	 * methods.
	 */
	public ExceptionMapper exceptionMapper() {
		return (exception, call) -> {
			BertError refusal = Identities.mapRefusal(exception, call);
			return (refusal != null) ? refusal : this.handlers.map(exception, call);
		};
	}

}
