package io.bertgateway.autoconfigure.client;

import java.util.Objects;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.support.AutowireCandidateQualifier;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.handler.NoUnboundElementsBindHandler;
import org.springframework.boot.context.properties.source.UnboundElementsSourceFilter;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;

import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.spring.BertConfigurationException;

/** Defines a bean for each entry of {@code bert.clients}, with its name as qualifier. */
final class ClientRegistrar implements ImportBeanDefinitionRegistrar {

	private final Environment environment;

	private final BeanFactory beans;

	ClientRegistrar(Environment environment, BeanFactory beans) {
		this.environment = environment;
		this.beans = beans;
	}

	@Override
	public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
		Binder.get(this.environment)
			.bind("bert.clients", Bindable.mapOf(String.class, BertClientProperties.class),
					new NoUnboundElementsBindHandler(BindHandler.DEFAULT, new UnboundElementsSourceFilter()))
			.ifBound((clients) -> clients.keySet().forEach((name) -> register(name, registry)));
	}

	private void register(String name, BeanDefinitionRegistry registry) {
		String beanName = name + "BertClient";
		if (!registry.containsBeanDefinition(beanName)) {
			RootBeanDefinition definition = new RootBeanDefinition(BertClient.class, () -> create(name));
			definition.addQualifier(new AutowireCandidateQualifier(Qualifier.class, name));
			registry.registerBeanDefinition(beanName, definition);
		}
	}

	private BertClient create(String name) {
		BertClientProperties properties = Objects
			.requireNonNull(this.beans.getBean(BertClientsProperties.class).getClients().get(name));
		try {
			return this.beans.getBean(BertClientFactory.class).create(name, properties);
		}
		catch (IllegalArgumentException ex) {
			throw new BertConfigurationException("bert.clients." + name + " is wrong: " + ex.getMessage(), "Correct it",
					ex);
		}
	}

}
