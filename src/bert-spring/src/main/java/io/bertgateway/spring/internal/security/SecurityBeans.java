package io.bertgateway.spring.internal.security;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.web.context.WebApplicationContext;

/**
 * Chooses between the blocking and the reactive bean for a job. Spring Boot derives both
 * from the same properties, and withdraws only the one whose type the application
 * declares.
 */
final class SecurityBeans {

	private final ApplicationContext context;

	private final Consumer<String> warnings;

	SecurityBeans(ApplicationContext context, Consumer<String> warnings) {
		this.context = context;
		this.warnings = warnings;
	}

	/**
	 * Returns what the application declared, else what Spring Boot derived, and among
	 * equals the bean of the application's own stack.
	 */
	@Nullable Object choose(Class<?> blocking, Class<?> reactive) {
		List<Class<?>> types = new ArrayList<>((this.context instanceof WebApplicationContext)
				? List.of(blocking, reactive) : List.of(reactive, blocking));
		types.sort(Comparator.comparing((type) -> !isDeclared(type)));
		for (Class<?> type : types) {
			Object bean = this.context.getBeanProvider(type).getIfUnique();
			if (bean != null) {
				return bean;
			}
			if (isDeclared(type)) {
				this.warnings.accept("The gateway uses none of the " + type.getSimpleName() + " beans "
						+ List.of(this.context.getBeanNamesForType(type)) + ", since none is @Primary");
				return null;
			}
		}
		return null;
	}

	/**
	 * Tells whether a verifier uses a bean of Spring Boot's in place of a declared one.
	 */
	boolean passesOver(Verifier verifier, Class<?> blocking, Class<?> reactive) {
		return (isDeclared(blocking) && usesDerived(verifier, reactive))
				|| (isDeclared(reactive) && usesDerived(verifier, blocking));
	}

	private boolean usesDerived(Verifier verifier, Class<?> type) {
		for (Map.Entry<String, ?> bean : this.context.getBeansOfType(type).entrySet()) {
			if (isDerived(bean.getKey()) && Internals.holds(verifier.source(), bean.getValue())) {
				return true;
			}
		}
		return false;
	}

	private boolean isDeclared(Class<?> type) {
		return List.of(this.context.getBeanNamesForType(type)).stream().anyMatch((name) -> !isDerived(name));
	}

	private boolean isDerived(String name) {
		String factory = (this.context.getAutowireCapableBeanFactory() instanceof ConfigurableListableBeanFactory beans
				&& beans.containsBeanDefinition(name)) ? beans.getBeanDefinition(name).getFactoryBeanName() : null;
		return factory != null && factory.startsWith("org.springframework.boot.");
	}

}
