package io.bertgateway.spring.module;

import java.util.LinkedHashMap;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.type.MethodMetadata;
import org.springframework.util.ClassUtils;

import io.bertgateway.spring.annotation.BertModule;

/** Finds the modules in whose place a test has put a mock of an interface. */
final class ReplacedModules {

	private ReplacedModules() {
	}

	/** Returns the classes that they were written as, by the names of their beans. */
	static Map<String, Class<?>> in(ApplicationContext context) {
		Map<String, Class<?>> replaced = new LinkedHashMap<>();
		if (context.getAutowireCapableBeanFactory() instanceof ConfigurableListableBeanFactory beans) {
			for (String name : beans.getBeanDefinitionNames()) {
				// Asking for a bean that is being made would hand out an early reference.
				Object bean = beans.containsSingleton(name) ? beans.getSingleton(name) : null;
				String className = classNameOf(beans.getBeanDefinition(name));
				if (bean != null && !(bean instanceof FactoryBean) && className != null
						&& ClassUtils.isPresent(className, beans.getBeanClassLoader())) {
					Class<?> defined = ClassUtils.resolveClassName(className, beans.getBeanClassLoader());
					if (!defined.isInstance(bean) && !defined.isAssignableFrom(AopUtils.getTargetClass(bean))
							&& AnnotatedElementUtils.hasAnnotation(defined, BertModule.class)) {
						replaced.put(name, defined);
					}
				}
			}
		}
		return replaced;
	}

	private static @Nullable String classNameOf(BeanDefinition definition) {
		MethodMetadata factory = (definition instanceof AnnotatedBeanDefinition annotated)
				? annotated.getFactoryMethodMetadata() : null;
		if (factory != null) {
			return factory.getReturnTypeName();
		}
		return (definition.getFactoryMethodName() == null) ? definition.getBeanClassName() : null;
	}

}
