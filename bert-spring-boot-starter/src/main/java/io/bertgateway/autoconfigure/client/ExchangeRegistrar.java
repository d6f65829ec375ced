package io.bertgateway.autoconfigure.client;

import java.util.Objects;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.core.type.filter.AnnotationTypeFilter;
import org.springframework.util.ClassUtils;

import io.bertgateway.autoconfigure.internal.ExchangeFactoryBean;
import io.bertgateway.spring.annotation.BertExchange;

/**
 * Defines a bean for each {@link BertExchange} interface in the application's packages,
 * unless the application has one of that type.
 */
final class ExchangeRegistrar implements ImportBeanDefinitionRegistrar {

	private final Environment environment;

	private final ResourceLoader resources;

	private final ListableBeanFactory beans;

	ExchangeRegistrar(Environment environment, ResourceLoader resources, BeanFactory beans) {
		this.environment = environment;
		this.resources = resources;
		this.beans = (ListableBeanFactory) beans;
	}

	@Override
	public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
		if (!AutoConfigurationPackages.has(this.beans)) {
			return;
		}
		ClassPathScanningCandidateComponentProvider scanner = new ClassPathScanningCandidateComponentProvider(false,
				this.environment) {
			@Override
			protected boolean isCandidateComponent(AnnotatedBeanDefinition definition) {
				return definition.getMetadata().isInterface() && !definition.getMetadata().isAnnotation();
			}
		};
		scanner.setResourceLoader(this.resources);
		scanner.addIncludeFilter(new AnnotationTypeFilter(BertExchange.class));
		AutoConfigurationPackages.get(this.beans)
			.stream()
			.flatMap((name) -> scanner.findCandidateComponents(name).stream())
			.map((definition) -> Objects.requireNonNull(definition.getBeanClassName()))
			.distinct()
			.<Class<?>>map((name) -> ClassUtils.resolveClassName(name, this.resources.getClassLoader()))
			.filter((type) -> this.beans.getBeanNamesForType(type, true, false).length == 0)
			.toList()
			.forEach((type) -> registry.registerBeanDefinition(type.getName(), define(type)));
	}

	private static RootBeanDefinition define(Class<?> type) {
		RootBeanDefinition definition = new RootBeanDefinition(ExchangeFactoryBean.class);
		definition.setTargetType(ResolvableType.forClassWithGenerics(ExchangeFactoryBean.class, type));
		definition.getConstructorArgumentValues().addIndexedArgumentValue(0, type);
		return definition;
	}

}
