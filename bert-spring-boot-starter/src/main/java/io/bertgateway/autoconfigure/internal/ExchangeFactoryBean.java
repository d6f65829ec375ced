package io.bertgateway.autoconfigure.internal;

import java.util.Objects;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.NoUniqueBeanDefinitionException;
import org.springframework.beans.factory.SmartFactoryBean;
import org.springframework.beans.factory.annotation.BeanFactoryAnnotationUtils;
import org.springframework.core.annotation.AnnotatedElementUtils;

import io.bertgateway.jackson.BertMapper;
import io.bertgateway.rpc.client.BertClient;
import io.bertgateway.spring.BertConfigurationException;
import io.bertgateway.spring.annotation.BertExchange;
import io.bertgateway.spring.client.BertServiceProxyFactory;

/**
 * Makes the proxy of a {@link BertExchange} interface. It is public because AOT
 * processing writes its definition into the package of the interface.
 *
 * @param <T> the interface
 */
public final class ExchangeFactoryBean<T> implements SmartFactoryBean<T> {

	private final Class<T> type;

	private final BeanFactory beans;

	public ExchangeFactoryBean(Class<T> type, BeanFactory beans) {
		this.type = type;
		this.beans = beans;
	}

	@Override
	public Class<T> getObjectType() {
		return this.type;
	}

	@Override
	public T getObject() {
		return new BertServiceProxyFactory(clientOf(this.type),
				this.beans.getBeanProvider(BertMapper.class).getIfUnique(BertMapper::new))
			.createClient(this.type);
	}

	// So that a wrong declaration stops start-up, even if nothing uses the interface.
	@Override
	public boolean isEagerInit() {
		return true;
	}

	private BertClient clientOf(Class<?> type) {
		String name = Objects.requireNonNull(AnnotatedElementUtils.findMergedAnnotation(type, BertExchange.class))
			.client();
		try {
			return name.isEmpty() ? this.beans.getBean(BertClient.class)
					: BeanFactoryAnnotationUtils.qualifiedBeanOfType(this.beans, BertClient.class, name);
		}
		catch (NoUniqueBeanDefinitionException ex) {
			throw new BertConfigurationException("There are several clients for " + type.getName(),
					"Choose one with @BertExchange(client = \"name\")", ex);
		}
		catch (NoSuchBeanDefinitionException ex) {
			throw new BertConfigurationException("There is no client for " + type.getName(),
					"Set bert.clients." + (name.isEmpty() ? "<name>" : name) + ".address");
		}
	}

}
