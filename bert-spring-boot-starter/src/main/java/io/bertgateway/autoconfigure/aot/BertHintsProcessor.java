package io.bertgateway.autoconfigure.aot;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

import io.bertgateway.autoconfigure.gateway.ModuleProperties;
import io.bertgateway.spring.annotation.BertExceptionHandler;
import io.bertgateway.spring.annotation.BertExchange;
import io.bertgateway.spring.annotation.BertFunction;
import io.bertgateway.spring.annotation.BertModule;
import io.bertgateway.spring.annotation.BertModuleAdvice;

/** Registers the functions, the types that they bind, the proxies and the scripts. */
final class BertHintsProcessor implements BeanFactoryInitializationAotProcessor {

	private static final String BUILT_IN_MODULE = "io.bertgateway.spring.module.BuiltInModule";

	private static final String SCRIPTS = "io/bertgateway/spring/console/js/**";

	private final BindingReflectionHintsRegistrar binding = new BindingReflectionHintsRegistrar();

	@Override
	public BeanFactoryInitializationAotContribution processAheadOfTime(ConfigurableListableBeanFactory beans) {
		return (generation, code) -> {
			RuntimeHints hints = generation.getRuntimeHints();
			hints.resources().registerPattern(SCRIPTS);
			Stream
				.of(annotated(beans, BertModule.class), annotated(beans, BertModuleAdvice.class),
						Stream.<Class<?>>of(ClassUtils.resolveClassName(BUILT_IN_MODULE, beans.getBeanClassLoader())))
				.flatMap((types) -> types)
				.forEach((type) -> register(hints, type, BertHintsProcessor::isAnnotated));
			// Which of their methods are listed may differ from one start to the next.
			typesOf(beans, namedInProperties(beans))
				.forEach((type) -> register(hints, type, (method) -> Modifier.isPublic(method.getModifiers())));
			annotated(beans, BertExchange.class).filter(Class::isInterface).forEach((type) -> {
				hints.proxies().registerJdkProxy(type);
				register(hints, type, (method) -> true);
			});
		};
	}

	private void register(RuntimeHints hints, Class<?> type, Predicate<Method> isCalled) {
		hints.reflection().registerType(type);
		ReflectionUtils.doWithMethods(type, (method) -> {
			hints.reflection().registerMethod(method, ExecutableMode.INVOKE);
			Stream.concat(Stream.of(method.getGenericParameterTypes()), Stream.of(method.getGenericReturnType()))
				.map((bound) -> GenericTypeResolver.resolveType(bound, type))
				.forEach((bound) -> this.binding.registerReflectionHints(hints.reflection(), bound));
		}, ReflectionUtils.USER_DECLARED_METHODS.and(isCalled::test));
	}

	private static boolean isAnnotated(Method method) {
		return AnnotatedElementUtils.hasAnnotation(method, BertFunction.class)
				|| AnnotatedElementUtils.hasAnnotation(method, BertExceptionHandler.class);
	}

	private static Stream<Class<?>> annotated(ConfigurableListableBeanFactory beans,
			Class<? extends Annotation> annotation) {
		return typesOf(beans, Stream.of(beans.getBeanNamesForAnnotation(annotation)));
	}

	private static Stream<String> namedInProperties(ConfigurableListableBeanFactory beans) {
		return Binder.get(beans.getBean(Environment.class))
			.bind("bert.gateway.modules", Bindable.listOf(ModuleProperties.class))
			.orElseGet(List::of)
			.stream()
			.map(ModuleProperties::getBean)
			.filter(Objects::nonNull)
			.filter(beans::containsBean);
	}

	private static Stream<Class<?>> typesOf(ConfigurableListableBeanFactory beans, Stream<String> names) {
		return names.map((name) -> beans.getType(name, false)).filter(Objects::nonNull).map(ClassUtils::getUserClass);
	}

}
