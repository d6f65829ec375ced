package io.bertgateway.autoconfigure.redis;

import java.util.List;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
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
	@ConditionalOnMissingBean(RateStore.class)
	RedisStatus bertRedisStatus() {
		return new RedisStatus();
	}

	@Bean
	@ConditionalOnMissingBean
	RateStore bertRedisRateStore(BertRedisProperties properties, ResourceLoader resources, RedisStatus status) {
		// Backing off in silence would leave limits unshared.
		if (!REQUIRED_CLASSES.stream().allMatch((name) -> ClassUtils.isPresent(name, resources.getClassLoader()))) {
			throw new BertConfigurationException(
					"bert.gateway.redis.url needs io.lettuce:lettuce-core and com.bucket4j:bucket4j_jdk17-lettuce",
					"Add these dependencies, or remove the property");
		}
		return RedisRateStore.open(properties, status);
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(MeterBinder.class)
	static class Metrics {

		@Bean
		MeterBinder bertRedisMetrics(ObjectProvider<RedisStatus> statuses) {
			return (registry) -> statuses.ifAvailable((status) -> {
				Gauge.builder("bert.redis.up", status, (redis) -> redis.isUp() ? 1 : 0)
					.description("1 while limits are shared through Redis")
					.register(registry);
				FunctionCounter.builder("bert.redis.outages", status, RedisStatus::outages)
					.description("Times that this gateway began to count its limits alone")
					.register(registry);
			});
		}

	}

}
