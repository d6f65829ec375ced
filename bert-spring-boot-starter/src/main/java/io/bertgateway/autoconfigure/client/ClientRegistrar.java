package io.bertgateway.autoconfigure.client;

import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.support.AutowireCandidateQualifier;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;

/** Defines a bean for each entry of {@code bert.clients}, with its name as qualifier. */
final class ClientRegistrar implements ImportBeanDefinitionRegistrar {

	private final Environment environment;

	ClientRegistrar(Environment environment) {
		this.environment = environment;
	}

	@Override
	public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
		Binder.get(this.environment)
			.bind("bert.clients", Bindable.mapOf(String.class, BertClientProperties.class))
			.ifBound((clients) -> clients.keySet().forEach((name) -> register(name, registry)));
	}

	private void register(String name, BeanDefinitionRegistry registry) {
		String beanName = name + "BertClient";
		if (!registry.containsBeanDefinition(beanName)) {
			RootBeanDefinition definition = ClientBeans.define(name);
			definition.addQualifier(new AutowireCandidateQualifier(Qualifier.class, name));
			registry.registerBeanDefinition(beanName, definition);
		}
	}

}
