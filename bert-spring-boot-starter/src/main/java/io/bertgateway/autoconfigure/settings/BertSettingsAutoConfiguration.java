package io.bertgateway.autoconfigure.settings;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;

/**
 * Checks the keys and values under {@code bert}. It comes first, since a misspelt key
 * often explains a later failure.
 */
@AutoConfiguration
@AutoConfigureOrder(Ordered.HIGHEST_PRECEDENCE)
public final class BertSettingsAutoConfiguration {

	// An ordinary bean, so that it does not run in an AOT build, which has no secrets.
	@Bean
	@Lazy(false)
	InitializingBean bertSettingsCheck(ConfigurableApplicationContext context) {
		return () -> {
			List<String> prefixes = Stream.of(context.getBeanNamesForAnnotation(ConfigurationProperties.class))
				.map((name) -> context.findAnnotationOnBean(name, ConfigurationProperties.class, false))
				.filter(Objects::nonNull)
				.map(ConfigurationProperties::prefix)
				.toList();
			Settings settings = new Settings(context.getEnvironment());
			Findings findings = new Findings();
			new UnknownKeys(settings, prefixes).check(findings);
			new DoubtfulValues(settings).check(findings);
			if (String.valueOf(SpringBootVersion.getVersion()).startsWith("3.")) {
				findings.warn("On Spring Boot 3, BERT Gateway adds no converters to controllers and no health"
						+ " indicators, and cannot follow the application's Jackson 2 mapper: only annotations hide a field",
						"Move to Spring Boot 4 for these");
			}
			findings.report();
		};
	}

}
