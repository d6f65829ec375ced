package io.bertgateway.autoconfigure.redis;

import java.util.List;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.ResourceLoader;
import org.springframework.util.ClassUtils;

import io.bertgateway.rpc.limits.RateStore;
import io.bertgateway.spring.BertConfigurationException;

/**
 * Keeps the gateway's buckets in Redis if {@code bert.gateway.redis.url} is set.
 */
@AutoConfiguration
@ConditionalOnProperty("bert.gateway.redis.url")
@EnableConfigurationProperties(BertRedisProperties.class)
public final class BertRedisAutoConfiguration {

	private static final List<String> REQUIRED_CLASSES = List.of("io.lettuce.core.RedisClient",
			"io.github.bucket4j.redis.lettuce.Bucket4jLettuce");

	@Bean
	@ConditionalOnMissingBean
	RateStore bertRedisRateStore(BertRedisProperties properties, ResourceLoader resources) {
		// Backing off in silence would leave limits unshared.
		if (!REQUIRED_CLASSES.stream().allMatch((name) -> ClassUtils.isPresent(name, resources.getClassLoader()))) {
			throw new BertConfigurationException(
					"bert.gateway.redis.url needs io.lettuce:lettuce-core and com.bucket4j:bucket4j_jdk17-lettuce",
					"Add these dependencies, or remove the property");
		}
		return RedisRateStore.open(properties);
	}

}
