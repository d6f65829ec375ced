package io.bertgateway.autoconfigure.client;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;

import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.spring.BertConfigurationException;

/**
 * The factory method of the named clients. Unlike a supplier, it can be written out by
 * AOT processing.
 */
final class ClientBeans {

	static final String BEAN_NAME = "bertClientBeans";

	private final BeanFactory beans;

	ClientBeans(BeanFactory beans) {
		this.beans = beans;
	}

	static RootBeanDefinition define(String name) {
		RootBeanDefinition definition = new RootBeanDefinition();
		definition.setTargetType(BertClient.class);
		definition.setFactoryBeanName(BEAN_NAME);
		definition.setUniqueFactoryMethodName("client");
		definition.getConstructorArgumentValues().addIndexedArgumentValue(0, name);
		return definition;
	}

	BertClient client(String name) {
		BertClientProperties properties = this.beans.getBean(BertClientsProperties.class).getClients().get(name);
		if (properties == null) {
			throw new BertConfigurationException("bert.clients." + name + " was set in the AOT build, but is not now",
					"Set bert.clients." + name + ".address");
		}
		try {
			return this.beans.getBean(BertClientFactory.class).create(name, properties);
		}
		catch (IllegalArgumentException ex) {
			throw new BertConfigurationException("bert.clients." + name + " is wrong: " + ex.getMessage(), "Correct it",
					ex);
		}
	}

}
