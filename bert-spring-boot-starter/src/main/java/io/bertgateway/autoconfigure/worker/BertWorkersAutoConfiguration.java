package io.bertgateway.autoconfigure.worker;

import java.io.File;
import java.io.IOException;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

import io.bertgateway.autoconfigure.gateway.BertGatewayAutoConfiguration;
import io.bertgateway.autoconfigure.gateway.BertGatewayProperties;
import io.bertgateway.rpc.server.Gateway;
import io.bertgateway.rpc.worker.AccessLog;
import io.bertgateway.spring.BertConfigurationException;

/**
 * Modules in external worker processes, Ernie's configuration file, and the access log.
 */
@AutoConfiguration(after = BertGatewayAutoConfiguration.class)
@ConditionalOnBean(BertGatewayProperties.class)
@EnableConfigurationProperties({ WorkersProperties.class, ErnieProperties.class, AccessLogProperties.class })
public final class BertWorkersAutoConfiguration {

	@Bean
	ErnieFile bertErnieFile(ErnieProperties ernie, BertGatewayProperties properties, ObjectProvider<Gateway> gateway) {
		return new ErnieFile(ernie, properties.getTcp(), gateway);
	}

	@Bean
	WorkerPools bertWorkerPools(ConfigurableApplicationContext context, WorkersProperties workers,
			BertGatewayProperties properties, ErnieFile ernie) {
		return new WorkerPools(context, workers, properties, ernie);
	}

	@Bean
	@ConditionalOnMissingBean
	@ConditionalOnProperty("bert.gateway.access-log.file")
	AccessLog bertAccessLog(AccessLogProperties properties, WorkerPools pools) {
		File file = properties.getFile();
		if (file == null) {
			throw new BertConfigurationException("bert.gateway.access-log.file is empty",
					"Name a file, or remove the property");
		}
		try {
			return new AccessLog(file.toPath(), pools::getPools);
		}
		catch (IOException ex) {
			throw new BertConfigurationException("bert.gateway.access-log.file cannot be opened: " + ex.getMessage(),
					"Create its folder, or name a file that the gateway may write", ex);
		}
	}

}
